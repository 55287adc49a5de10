package dev.noodle.trackers;

import java.time.Instant;

/** Who did something and when, by the tracker's clock. */
public record Attribution(TrackerUser by, Instant at) {
    /** The time of an act that the tracker does not date. It comes after nothing. */
    public static final Instant UNDATED = Instant.EPOCH;

    public static final Attribution UNKNOWN = new Attribution(TrackerUser.UNKNOWN, UNDATED);

    public boolean after(Attribution other) {
        return at.isAfter(other.at);
    }
}
