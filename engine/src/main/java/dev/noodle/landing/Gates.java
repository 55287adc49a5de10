package dev.noodle.landing;

import dev.noodle.agents.CommandResult;
import dev.noodle.files.Durations;
import dev.noodle.git.Worktree;
import dev.noodle.orders.History;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs the gates on one commit. */
final class Gates {
    private static final int TIMED_OUT = 124;

    private Gates() {}

    /**
     * Runs them in order in a worktree that holds just that commit, up to the first that fails.
     */
    static List<History.GateRun> run(Site site, Worktree worktree, Map<String, String> gates, Tested tested) {
        List<History.GateRun> runs = new ArrayList<>();

        for (Map.Entry<String, String> gate : gates.entrySet()) {
            Instant started = Instant.now();
            CommandResult result =
                    site.run(worktree, "gate", gate.getValue(), Map.of("NOODLE_ORDER_ID", tested.order()));

            runs.add(new History.GateRun(
                    gate.getKey(),
                    gate.getValue(),
                    exitCode(result),
                    tested.commit(),
                    tested.code(),
                    tested.merged(),
                    output(site, result),
                    started,
                    result.duration()));
            if (!result.succeeded()) {
                break;
            }
        }
        return runs;
    }

    record Tested(String order, String commit, String code, boolean merged) {}

    static int exitCode(CommandResult result) {
        if (result.succeeded()) {
            return 0;
        }
        if (result.timedOut()) {
            return TIMED_OUT;
        }
        return result.exitCode() == 0 ? 1 : result.exitCode();
    }

    /** What a failing command printed last. */
    static String output(Site site, CommandResult result) {
        String limit = "\nIt timed out after "
                + Durations.format(site.config().limits().gateTimeout()) + " (limits.gate_timeout).";
        return result.succeeded() ? "" : result.output().replace("\0", "") + (result.timedOut() ? limit : "");
    }
}
