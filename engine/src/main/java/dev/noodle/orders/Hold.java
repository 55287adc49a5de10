package dev.noodle.orders;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Why an order stands still.
 *
 * @param until when the engine tries again by itself
 */
public record Hold(Kind kind, String reason, @Nullable Instant until) {
    public enum Kind {
        /** Manual mode: nobody has started it. */
        START,
        /** The finished work needs a person's accept. */
        REVIEW,
        /** An agent asked something, or someone parked the order. */
        QUESTION,
        CHECKPOINT,
        /** Its plan is no longer the one that it started with. */
        PLAN,
        /** The engine itself could not do a step: git refused, or the disk is full. */
        STALLED,
        /** Something keeps it from the target. It lands by itself once that is gone. */
        OBSTRUCTED,
        /** A gate fails on the target itself. It is gated again when the target moves. */
        RED;

        /** Whether {@code noodle review} lists it. */
        public boolean reviewable() {
            return this == REVIEW || this == QUESTION || this == CHECKPOINT || this == PLAN;
        }
    }

    public static Hold start(String order) {
        return of(Kind.START, "In manual mode you start each order: noodle run " + order);
    }

    static Hold of(Kind kind, String reason) {
        return new Hold(kind, reason, null);
    }
}
