package dev.noodle.trackers.mirror;

import dev.noodle.files.Backoff;
import dev.noodle.files.Failures;
import dev.noodle.files.Threads;
import dev.noodle.files.WorkerWakeups;
import dev.noodle.trackers.TrackerFailure;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Runs a mirror on a thread of its own: at an interval, and when asked. Failures in a row stretch the interval, but a rate limit only lasts its time. */
public final class Poller {
    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(2);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(15);

    private final Pass pass;
    private final Supplier<Duration> interval;
    private final Runnable passed;
    private final WorkerWakeups monitor = new WorkerWakeups();
    private int failures;
    private List<String> failure = List.of();
    private volatile List<String> warnings = List.of();
    private volatile boolean postponed;

    public interface Pass {
        /**
         * Returns what is wrong with single items, and throws if the source is out of reach.
         *
         * @param full whether to look for news there, and not only to report news from here
         */
        List<String> run(boolean full);
    }

    /** {@code passed} is called after each pass. */
    public Poller(Pass pass, Supplier<Duration> interval, Runnable passed) {
        this.pass = pass;
        this.interval = interval;
        this.passed = passed;
    }

    public void start(String name) {
        Threads.start(name, () -> monitor.run(this::serve));
    }

    /** Asks for a pass, and gives the number that {@link #served} knows it by. */
    public long request(boolean full) {
        return monitor.request(full);
    }

    public boolean served(long request) {
        return monitor.isServed(request);
    }

    /** Whether a pass that was asked for has yet to end, or one has put off some work. One that the interval began does not count. */
    public boolean busy() {
        return postponed || monitor.busy();
    }

    public List<String> warnings() {
        return warnings;
    }

    /** Does not wait for a pass that is under way, since each of its steps is safe to cut off. */
    public void stop() {
        monitor.stop();
    }

    private void serve(WorkerWakeups.Turn turn) {
        run(turn.full()).ifPresent(monitor::fullTurnIn);
        monitor.serve(turn);
        passed.run();
    }

    /** Gives the time until the next full pass, if this one decides it. */
    Optional<Duration> run(boolean full) {
        List<String> found = List.of();
        Optional<Duration> limited = Optional.empty();
        try {
            found = pass.run(full);
            if (full) {
                failures = 0;
                failure = List.of();
                postponed = false;
            }
        } catch (RuntimeException e) {
            limited = e instanceof TrackerFailure refusal ? refusal.pause() : Optional.empty();
            postponed = e instanceof TrackerFailure refusal && refusal.kind() == TrackerFailure.Kind.POSTPONED;
            failures += full && limited.isEmpty() ? 1 : 0;
            failure = List.of(Failures.describe(e) + " Local work goes on, and this is tried again.");
        }
        warnings = Stream.concat(failure.stream(), found.stream()).toList();
        // No longer than the interval, since the pass may have other sources to look at. Nothing is sent to this one
        // early.
        return limited.map(time ->
                        Collections.min(List.of(Collections.max(List.of(time, SHORTEST_PAUSE)), interval.get())))
                .or(() -> full ? Optional.of(pause(interval.get(), failures)) : Optional.empty());
    }

    static Duration pause(Duration interval, int failures) {
        return new Backoff(interval, Collections.min(List.of(interval.multipliedBy(16), LONGEST_PAUSE)))
                .after(failures);
    }
}
