package dev.noodle.trackers;

import java.time.Instant;

/** Who did something and when, by the board's clock. */
public record Act(User by, Instant at) {
    /** The time of an act that the board does not date. It comes after nothing. */
    public static final Instant UNDATED = Instant.EPOCH;

    public static final Act UNKNOWN = new Act(User.UNKNOWN, UNDATED);

    public boolean after(Act other) {
        return at.isAfter(other.at);
    }
}
