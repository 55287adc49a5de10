package dev.noodle.skills;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** When the engine starts a skill by itself. */
public sealed interface Trigger {
    /**
     * When it is next due, which may be in the past. However many times were missed, it is due once, provided that
     * {@code lastFired} is when it really fired. Empty if the clock never fires it.
     */
    Optional<Instant> next(@Nullable Instant lastFired, Instant firstSeen, ZoneId zone);

    /** Fires at once, and then at this interval. */
    record Every(Duration interval) implements Trigger {
        @Override
        public Optional<Instant> next(@Nullable Instant lastFired, Instant firstSeen, ZoneId zone) {
            return Optional.of(lastFired == null ? firstSeen : lastFired.plus(interval));
        }
    }

    /** A valid five-field cron line. */
    record Cron(String expression) implements Trigger {
        @Override
        public Optional<Instant> next(@Nullable Instant lastFired, Instant firstSeen, ZoneId zone) {
            return CronLines.after(expression, lastFired == null ? firstSeen : lastFired, zone);
        }
    }

    record On(String eventType) implements Trigger {
        @Override
        public Optional<Instant> next(@Nullable Instant lastFired, Instant firstSeen, ZoneId zone) {
            return Optional.empty();
        }
    }
}
