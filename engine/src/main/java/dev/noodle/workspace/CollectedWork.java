package dev.noodle.workspace;

import dev.noodle.orders.BranchContents;
import dev.noodle.orders.Finding;
import dev.noodle.orders.History;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a session left in git. The other fields are those of {@link Report}.
 *
 * @param refusal why the stage has failed after all, and must run again in its own worktree
 */
public record CollectedWork(
        @Nullable BranchContents work,
        History.@Nullable PhaseRun phase,
        List<String> defects,
        List<String> remarks,
        List<Finding> findings,
        @Nullable String refusal) {
    public static final CollectedWork NONE = new CollectedWork(null, null, List.of(), List.of(), List.of(), null);
}
