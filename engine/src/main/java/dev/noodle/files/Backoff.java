package dev.noodle.files;

import java.time.Duration;

/** A delay that doubles with each failure in a row, up to a ceiling. It is never shorter than the first delay. */
public record Backoff(Duration first, Duration ceiling) {
    /** The delay after this many failures in a row. After none or one, it is the first. */
    public Duration after(int failures) {
        Duration delay = first;
        for (int doubled = 1; doubled < failures && !delay.isZero() && delay.compareTo(ceiling) < 0; doubled++) {
            delay = delay.compareTo(ceiling.dividedBy(2)) > 0 ? ceiling : delay.multipliedBy(2);
        }
        return delay;
    }

    /** The same rule for a wait that is counted in steps: 1, 2, 4 and so on, up to {@code most}. */
    public static int steps(int failures, int most) {
        return (int) new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(most))
                .after(failures)
                .toSeconds();
    }
}
