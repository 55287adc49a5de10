package dev.noodle.agents.jobs;

import java.time.Duration;

/**
 * Measures the time that this machine is awake. The wall clock also counts the hours with a laptop's lid shut.
 *
 * @param origin a reading of {@link System#nanoTime}, which on Linux and macOS holds for all processes until a reboot
 */
public record Stopwatch(long origin) {
    public static Stopwatch start() {
        return at(Duration.ZERO);
    }

    /** One that already shows this much. */
    static Stopwatch at(Duration elapsed) {
        return new Stopwatch(System.nanoTime() - elapsed.toNanos());
    }

    public Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - origin);
    }

    public boolean past(Duration time) {
        return elapsed().compareTo(time) > 0;
    }
}
