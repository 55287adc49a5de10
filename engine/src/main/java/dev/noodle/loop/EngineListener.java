package dev.noodle.loop;

import dev.noodle.status.Status;

/** Hears what the loop does, on the loop's own thread. No call may block. */
public interface EngineListener {
    /** {@code subject} is an order's id, or empty. */
    void happened(String type, String subject, String text);

    void warned(String text);

    /** Comes when the status changes, and again when the backlog, a plan or a skill does. */
    void status(Status status);
}
