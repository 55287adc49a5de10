package dev.noodle.workspace;

import dev.noodle.agents.ShellResult;
import dev.noodle.files.Durations;
import dev.noodle.git.Worktree;
import dev.noodle.orders.History;
import dev.noodle.repo.ProjectRepo;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs the gates on one commit. */
public final class Gates {
    private static final int TIMED_OUT = 124;

    private Gates() {}

    /**
     * Runs them in order in a worktree that holds just that commit, up to the first that fails.
     */
    public static List<History.GateRun> run(
            ProjectRepo repo, Worktree worktree, Map<String, String> gates, Tested tested) {
        List<History.GateRun> runs = new ArrayList<>();

        for (Map.Entry<String, String> gate : gates.entrySet()) {
            Instant started = Instant.now();
            ShellResult result = repo.run(worktree, "gate", gate.getValue(), Map.of("NOODLE_ORDER_ID", tested.order()));

            runs.add(new History.GateRun(
                    gate.getKey(),
                    gate.getValue(),
                    exitCode(result),
                    tested.commit(),
                    tested.code(),
                    tested.merged(),
                    output(repo, result),
                    started,
                    result.duration()));
            if (!result.succeeded()) {
                break;
            }
        }
        return runs;
    }

    public record Tested(String order, String commit, String code, boolean merged) {}

    static int exitCode(ShellResult result) {
        if (result.succeeded()) {
            return 0;
        }
        if (result.timedOut()) {
            return TIMED_OUT;
        }
        return result.exitCode() == 0 ? 1 : result.exitCode();
    }

    /** What a failing command printed last. */
    static String output(ProjectRepo repo, ShellResult result) {
        String limit = "\nIt timed out after "
                + Durations.format(repo.config().limits().gateTimeout()) + " (limits.gate_timeout).";
        return result.succeeded() ? "" : result.output().replace("\0", "") + (result.timedOut() ? limit : "");
    }
}
