package dev.noodle.agents.jobs;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How long a job has run, and how long it has printed nothing. Time that the machine sleeps counts for neither. */
final class JobTimer {
    private final LaunchToken token;
    private final @Nullable Stopwatch sinceLaunch;
    private @Nullable Stopwatch sinceStart;
    private Stopwatch sinceOutput = Stopwatch.start();
    private long printed;
    private @Nullable Duration total;

    /** {@code sinceLaunch} is null for a job that an earlier engine launched. */
    JobTimer(LaunchToken token, @Nullable Stopwatch sinceLaunch) {
        this.token = token;
        this.sinceLaunch = sinceLaunch;
    }

    /** Takes note of a poll. */
    void update(JobState state) {
        if (sinceStart == null) {
            token.startedAt().ifPresent(started -> begin(started, state));
        }
        if (state.ended()) {
            // The job may have ended long before this poll, which its files then show.
            Instant end = state.phase() == JobState.Phase.LOST
                    ? lastOutput()
                    : token.exitedAt().orElseGet(Instant::now);
            total = least(duration(), Duration.between(token.startedAt().orElse(end), end));
        } else if (sinceStart != null && printed != printed()) {
            printed = printed();
            sinceOutput = Stopwatch.start();
        }
    }

    private void begin(Instant started, JobState state) {
        Duration byWallClock = Duration.between(started, Instant.now());
        // A job that has ended may be from before a reboot, which makes its stopwatch meaningless.
        Optional<Stopwatch> bound =
                Optional.ofNullable(sinceLaunch).or(() -> state.ended() ? Optional.empty() : token.stopwatch());
        Duration awake = least(
                byWallClock,
                bound.map(Stopwatch::elapsed).filter(time -> !time.isNegative()).orElse(byWallClock));
        sinceStart = Stopwatch.at(awake);
        if (!state.ended()) {
            token.keep(sinceStart);
        }
        Duration asleep = byWallClock.minus(awake);
        sinceOutput = Stopwatch.at(
                least(awake, Duration.between(lastOutput(), Instant.now()).minus(asleep)));
        printed = printed();
    }

    Duration duration() {
        if (total != null) {
            return total;
        }
        return sinceStart == null ? Duration.ZERO : sinceStart.elapsed();
    }

    Duration silence() {
        return sinceStart == null ? Duration.ZERO : sinceOutput.elapsed();
    }

    private long printed() {
        return logs().mapToLong(BoundedLog::size).sum();
    }

    private Instant lastOutput() {
        return logs().flatMap(log -> JobRecords.modified(log.path()).stream())
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
    }

    private Stream<BoundedLog> logs() {
        return Stream.of(BoundedLog.output(token.folder()), BoundedLog.errors(token.folder()));
    }

    /** The shorter of the two, and zero at least. */
    private static Duration least(Duration one, Duration other) {
        Duration shorter = one.compareTo(other) < 0 ? one : other;
        return shorter.isNegative() ? Duration.ZERO : shorter;
    }
}
