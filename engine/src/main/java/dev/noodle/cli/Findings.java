package dev.noodle.cli;

import dev.noodle.brain.notes.Finding;
import dev.noodle.files.Counts;
import dev.noodle.files.Json;
import java.util.List;

/** Shows what a lint found. */
final class Findings {
    private Findings() {}

    /** Gives the exit code, which warnings leave at 0. */
    static int show(Shell shell, List<Finding> findings, boolean json) {
        long errors = findings.stream().filter(Finding::isError).count();
        if (json) {
            shell.print(Json.array()
                    .addAll(findings.stream()
                            .map(finding -> Json.object()
                                    .put("path", finding.path())
                                    .put("line", finding.line())
                                    .put("severity", finding.isError() ? "error" : "warning")
                                    .put("message", finding.message()))
                            .toList()));
        } else {
            findings.forEach(finding -> shell.print(finding.toString()));
            shell.tell(
                    findings.isEmpty()
                            ? "Nothing was found."
                            : Counts.of(errors, "error") + ", " + Counts.of(findings.size() - errors, "warning") + ".");
        }
        return errors > 0 ? Cli.FAILED : 0;
    }
}
