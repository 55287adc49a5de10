package dev.noodle.agents.jobs;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a program, for one thread at a time to watch. */
public final class Job {
    private final LaunchToken token;
    private final JobHandle handle;
    private final Map<String, String> environment;
    private @Nullable Instant started;
    private @Nullable JobState outcome;

    Job(LaunchToken token, JobHandle handle, Map<String, String> environment) {
        this.token = token;
        this.handle = handle;
        this.environment = environment;
    }

    /** Must be called until the job has ended, which is when none of its processes is left. */
    public JobState poll() {
        if (outcome != null) {
            return outcome;
        }
        JobState state = handle.poll();
        outcome = state.ended() ? state : null;
        return state;
    }

    /** Begins to end the job, and records why for a later engine. */
    public void stop(String reason) {
        StopRequest.make(token.folder(), reason);
        handle.stop();
    }

    /** Stops watching, and leaves the job as it is. */
    public void forget() {
        handle.forget();
    }

    /** The time since the program really began, or that it took; time in a queue is not counted. */
    public Duration duration() {
        if (started == null) {
            started = token.startedAt().orElse(null);
        }
        if (started == null) {
            return Duration.ZERO;
        }
        Instant end = Instant.now();
        if (outcome != null) {
            end = outcome.phase() == JobState.Phase.LOST
                    ? lastOutput()
                    : token.exitedAt().orElse(end);
        }
        return end.isBefore(started) ? Duration.ZERO : Duration.between(started, end);
    }

    /** The time since the program began or last printed. */
    public Duration silence() {
        return duration().isZero() ? Duration.ZERO : Duration.between(lastOutput(), Instant.now());
    }

    private Instant lastOutput() {
        return Stream.of(BoundedLog.output(token.folder()), BoundedLog.errors(token.folder()))
                .flatMap(log -> JobRecords.modified(log.path()).stream())
                .reduce(requireNonNullElse(started, Instant.EPOCH), (a, b) -> a.isAfter(b) ? a : b);
    }

    /** Frees the log before {@code offset}. Returns the reason to end the job, if that is the only bound left. */
    public Optional<String> trim(BoundedLog log, long offset) {
        return log.cut(offset, environment)
                ? Optional.empty()
                : Optional.of("it printed more than " + (BoundedLog.UNCUT_LIMIT >> 20)
                        + " MiB, and a log can't be shortened on this system while it is written");
    }
}
