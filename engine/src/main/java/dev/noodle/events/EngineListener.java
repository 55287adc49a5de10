package dev.noodle.events;

import dev.noodle.status.Status;

/** Is told what the loop does, on the loop's own thread. No call may block. */
public interface EngineListener {
    default void onEvent(EngineEvent event) {}

    /** Comes once for each warning, when it appears. */
    default void onWarning(String text) {}

    /** Comes when the status changes, and again when the backlog, a plan, a skill or the configuration does. */
    default void onStatus(Status status) {}
}
