package dev.noodle.orders;

/**
 * A reason to send the work back, kept until whatever is still running has ended.
 *
 * @param group the work goes to the last stage that may write in this group or before it
 */
public record Setback(String reason, String detail, Cost cost, int group) {
    public enum Cost {
        ATTEMPT,
        /** A round of plan review. */
        ROUND,
        /** A person asked for it. */
        FREE
    }

    String note() {
        return detail.isBlank() ? reason : reason + "\n\n" + detail;
    }
}
