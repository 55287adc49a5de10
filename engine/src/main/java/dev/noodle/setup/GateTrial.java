package dev.noodle.setup;

import static java.util.stream.Collectors.joining;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.Durations;
import dev.noodle.files.Failures;
import dev.noodle.git.GitFailure;
import dev.noodle.orders.History;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.RunContext;
import dev.noodle.repo.WorktreeShell;
import dev.noodle.state.OpenProject;
import dev.noodle.workspace.Gates;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;

/** Tries setup and the gates on the target's last commit, in a fresh worktree, as an order's work would meet them. */
public final class GateTrial {
    private static final String GATES = "gates";
    private static final int LINES_SHOWN = 20;

    private GateTrial() {}

    /** {@code stoppable} is given what ends the running command, which may be called from any thread. */
    public static void run(Project project, Consumer<Runnable> stoppable, Consumer<DoctorCheck> found) {
        try (OpenProject opened = OpenProject.open(project, Config.load(project))) {
            ProjectRepo repo = opened.repo();
            String tip = repo.repository()
                    .tip(repo.target())
                    .orElseThrow(() -> new BadInput(repo.target() + " has no commit yet to try them on."));
            stoppable.accept(repo.jobs()::stop);
            report(
                    repo,
                    Gates.run(repo, repo.config().gates(), new Gates.Tested(RunContext.apart(tip), tip, "", false)),
                    found);
        } catch (BadInput | GitFailure | UncheckedIOException | WorktreeShell.Cancelled e) {
            String[] said = Failures.describe(e).split("\n", 2);
            found.accept(DoctorCheck.problem(
                    GATES, "They could not be tried. " + said[0] + (said.length == 2 ? tail(said[1]) : "")));
        }
    }

    private static void report(ProjectRepo repo, Gates.Result result, Consumer<DoctorCheck> found) {
        found.accept(DoctorCheck.ok(
                "worktree",
                "A fresh one was made from the last commit of " + repo.target()
                        + (repo.config().worktree().setup() == null ? "." : ", and setup succeeded in it.")));
        for (History.GateRun run : result.runs()) {
            found.accept(
                    run.passed()
                            ? DoctorCheck.ok(GATES, run.name() + " passed in " + Durations.format(run.duration()) + ".")
                            : DoctorCheck.problem(
                                    GATES,
                                    run.name() + " fails there with exit code " + run.exitCode()
                                            + ", so no order could land. If it passes in your checkout, commit what it needs, or name that as setup or copy under [worktree]."
                                            + tail(run.output())));
        }
        result.findings()
                .forEach(finding -> found.accept(DoctorCheck.warning(GATES, finding.path() + ": " + finding.text())));
        List<String> left = repo.config().gates().keySet().stream()
                .skip(result.runs().size())
                .toList();
        if (!left.isEmpty()) {
            found.accept(DoctorCheck.warning(GATES, "Not tried after that failure: " + String.join(", ", left) + "."));
        }
    }

    private static String tail(String output) {
        List<String> lines = output.stripTrailing().lines().toList();
        return lines.stream()
                .skip(Math.max(0, lines.size() - LINES_SHOWN))
                .map(line -> "\n  " + line)
                .collect(joining());
    }
}
