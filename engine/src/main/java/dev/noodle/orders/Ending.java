package dev.noodle.orders;

/**
 * How an order ends.
 *
 * @param cause the words of whatever failed, by which failures of one cause are recognised
 */
public record Ending(Kind kind, String reason, String cause) {
    public enum Kind {
        LANDED,
        /** It had no todo and changed nothing, so it leaves no commit. */
        EMPTY,
        FAILED,
        /** It changed nothing, so its todo gets {@code #blocked}. */
        BLOCKED,
        /** A person cancelled or rejected it, so its todo gets {@code #hold}. */
        HELD,
        /** Its todo was ticked, deleted or put on hold by hand. */
        CANCELLED
    }

    /** Whether sessions were paid for and nothing came of them. */
    public boolean fruitless() {
        return kind == Kind.FAILED || kind == Kind.BLOCKED;
    }

    static Ending landed(String target) {
        return of(Kind.LANDED, "Landed on " + target + ".");
    }

    static Ending of(Kind kind, String reason) {
        return new Ending(kind, reason, "");
    }
}
