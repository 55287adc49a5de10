package dev.noodle.status;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Something that waits for a person. {@link Needs} finds them.
 *
 * @param id the order's id, the todo's number, the plan's name or the provider's; empty where it is about the loop
 * @param next what to type; empty where the reason says so
 * @param order the order that it is about, if there is one
 */
public record Need(Kind kind, String id, String title, String reason, String next, Status.@Nullable OrderView order) {

    /** The first eight are the kinds of an order's hold. */
    public enum Kind {
        START,
        REVIEW,
        QUESTION,
        CHECKPOINT,
        PLAN,
        STALLED,
        OBSTRUCTED,
        RED,
        FAILED,
        BLOCKED,
        /** A plan that may not run as it stands. */
        APPROVAL,
        PROVIDER,
        /** A cap on spending, the day's or an order's. */
        CAP,
        /** The loop has paused itself, or its scheduling agent. */
        PAUSED,
        /** Work can't start until something in the project is mended, such as a missing skill. */
        SETUP;

        /** The word in the page's snapshot. */
        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
