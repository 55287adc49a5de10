package dev.noodle.cli;

import dev.noodle.brain.notes.LintFinding;
import dev.noodle.files.Json;
import dev.noodle.files.Plurals;
import java.util.List;

/** Shows what a lint found. */
final class LintOutput {
    private LintOutput() {}

    /** Gives the exit code, which warnings leave at 0. */
    static int show(Terminal shell, List<LintFinding> findings, boolean json) {
        long errors = findings.stream().filter(LintFinding::isError).count();
        if (json) {
            shell.print(Json.array(
                    findings,
                    finding -> Json.object()
                            .put("path", finding.path())
                            .put("line", finding.line())
                            .put("severity", finding.isError() ? "error" : "warning")
                            .put("message", finding.message())));
        } else {
            findings.forEach(finding -> shell.print(finding.toString()));
            shell.tell(
                    findings.isEmpty()
                            ? "No problems were found."
                            : Plurals.of(errors, "error") + ", " + Plurals.of(findings.size() - errors, "warning")
                                    + ".");
        }
        return errors > 0 ? Cli.FAILED : 0;
    }
}
