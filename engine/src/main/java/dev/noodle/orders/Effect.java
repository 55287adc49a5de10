package dev.noodle.orders;

/** Something that the engine must now do for an order. Each of them is safe to repeat after a crash. */
public sealed interface Effect {
    /** Answered by {@link Event.SessionEnded}. */
    record StartSession(int stage) implements Effect {}

    /** Finds out what became of a session that an earlier engine started. Answered by {@link Event.SessionEnded}. */
    record AdoptSession(int stage) implements Effect {}

    /** Ends the order's sessions or gates, or takes it out of the merge queue. Each still gives its answer. */
    record Interrupt() implements Effect {}

    /** Answered by {@link Event.GatesEnded}. */
    record RunGates() implements Effect {}

    /** Answered by {@link Event.Landed} or {@link Event.LandingSetback}. */
    record Land() implements Effect {}

    /** Commits the protocol files on the order's branch. */
    record WriteProtocol() implements Effect {}

    /** Saves what is left, and records the ending on the target. Answered by {@link Event.Finished}. */
    record Close() implements Effect {}

    /** Removes the worktree and branch. Answered by {@link Event.Finished}. */
    record Release() implements Effect {}

    /** Tells the user and the triggers. {@code stage} is -1 where it is about the whole order. */
    record Announce(EngineEventType type, String text, int stage) implements Effect {}
}
