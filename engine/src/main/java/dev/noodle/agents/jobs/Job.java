package dev.noodle.agents.jobs;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One run of a program, for one thread at a time to watch. */
public final class Job {
    private final LaunchToken token;
    private final JobHandle handle;
    private final Map<String, String> environment;
    private final JobTimer timer;
    private @Nullable JobState outcome;

    Job(LaunchToken token, JobHandle handle, Map<String, String> environment, @Nullable Stopwatch sinceLaunch) {
        this.timer = new JobTimer(token, sinceLaunch);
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
        timer.update(state);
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

    /** The time since the program really began, or that it took. Time in a queue or asleep is not counted. */
    public Duration duration() {
        return timer.duration();
    }

    /** The time awake since the program began or last printed. */
    public Duration silence() {
        return timer.silence();
    }

    /** Frees the log before {@code offset}. Returns the reason to end the job, if that is the only bound left. */
    public Optional<String> trim(BoundedLog log, long offset) {
        return log.cut(offset, environment)
                ? Optional.empty()
                : Optional.of("it printed more than " + (BoundedLog.UNCUT_LIMIT >> 20)
                        + " MiB, and a log can't be shortened on this system while it is written");
    }
}
