package dev.noodle.orders;

import dev.noodle.config.Config;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that happened to an order. */
public sealed interface Event {
    /** What the engine found out, or did. */
    sealed interface Fact extends Event {}

    /** What someone wants. {@link Transitions#refusal} says when it can't be had. */
    sealed interface Request extends Event {}

    /** The order is new, or the engine has restarted: whatever it was doing must be taken up again. */
    record Resumed() implements Fact {}

    /** The configuration changed, or a delay ran out. */
    record Reconsidered() implements Fact {}

    record Dispatched(
            int stage,
            String session,
            String provider,
            @Nullable String model,
            String runtime,
            Config.@Nullable Cap share)
            implements Fact {}

    record SessionEnded(String session, StageReport report) implements Fact {}

    /** The gates ran on the order's branch, up to the first that failed. {@code onBase} is that gate's run on the base, if it failed there too. */
    record GatesEnded(
            String fingerprint,
            List<History.GateRun> runs,
            BranchContents work,
            List<Finding> findings,
            List<String> remarks,
            History.@Nullable GateRun onBase)
            implements Fact {}

    /** Gates or a landing ended without a result. {@code work} is the branch, if it was found to have changed. */
    record Interrupted(@Nullable BranchContents work) implements Fact {}

    /** The branch as a person left it. Unlike {@link Interrupted} it answers nothing, and counts only while the order rests. */
    record Reread(BranchContents work) implements Fact {}

    record Landed(String commit) implements Fact {}

    /** The work can't land as it is. The agent gets {@code onto} merged into its worktree, and another try.
     * It is a {@code race} if only other work that got there first is to blame. */
    record LandingSetback(String reason, String detail, String onto, List<String> conflicts, boolean race)
            implements Fact {}

    /** A gate failed once the work was merged with the target. {@code onBase} is as in {@link GatesEnded}. */
    record MergedGateFailed(List<History.GateRun> runs, History.@Nullable GateRun onBase) implements Fact {}

    /**
     * Reviewers or checks outside send the work back. It goes like {@link LandingSetback}, and the history keeps each one.
     *
     * @param talk whether they are only comments, which may ask for no change
     */
    record ReviewSetback(String reason, List<Objection> objections, String onto, boolean talk) implements Fact {}

    /** {@code heading} tells it from all others, so that the history shows what has been handed over. */
    record Objection(boolean fromPerson, String heading, String text) {
        String whole() {
            return (heading + "\n\n" + text).strip();
        }
    }

    /** Its pull request was found open, or closed without a merge. */
    record PullSeen(PullState pull, String url) implements Fact {}

    record Obstructed(String reason) implements Fact {}

    /** The obstacle is gone, and the landing is under way again. */
    record Unobstructed() implements Fact {}

    /** A step of the engine's own failed. */
    record Stalled(String reason) implements Fact {}

    /** The ending is recorded, or the worktree is removed. */
    record Finished() implements Fact {}

    /** Its todo has another number or other words. It is not {@code reworded} if only the ids that it depends on differ. */
    record TodoChanged(OrderBrief.TodoRef todo, boolean reworded) implements Fact {}

    /** Its plan has changed, or may no longer run. */
    record PlanHeld(String reason) implements Fact {}

    /** Its plan may run again, as these stages. */
    record Replanned(OrderBrief.PlanRef plan, List<Stage> stages) implements Fact {}

    record Start() implements Request {}

    /** {@code patch} is the {@link BranchContents#patch} that the person saw, where that is known. */
    record Accept(@Nullable String patch) implements Request {}

    /** A person's message. With {@code interrupt}, a running session is ended to hear it. */
    record Message(String text, boolean interrupt) implements Request {}

    /** With {@code hold}, the todo is tagged so that it doesn't start again. */
    record Cancel(String reason, boolean hold) implements Request {}

    record Retry() implements Request {}

    /** Words for the next session, also of an order that has ended and may be taken up again. */
    record Hint(String text) implements Request {}

    /** Gives up on an order that failed or was blocked, so that it no longer asks for a person. */
    record Dismiss() implements Request {}

    record Park(String reason) implements Request {}

    /** Counts the current stages as done. */
    record SkipStage() implements Request {}

    record EditStage(Task task) implements Request {}

    record AddStage(Task task) implements Request {}
}
