package dev.noodle.trackers.mirror;

import dev.noodle.files.Failures;
import dev.noodle.files.Threads;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Runs a mirror on a thread of its own: at an interval, and when asked. Failures in a row stretch the interval. */
public final class Poller {
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(15);

    private final Pass pass;
    private final Supplier<Duration> interval;
    private final Runnable passed;
    private long requested = 1;
    private long served;
    private boolean fullWanted = true;
    private boolean stopped;
    private int failures;
    private List<String> failure = List.of();
    private volatile List<String> warnings = List.of();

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
        Threads.start(name, this::work);
    }

    public synchronized void request(boolean full) {
        requested++;
        fullWanted |= full;
        notifyAll();
    }

    /** Whether a pass that was asked for has yet to end. One that the interval began does not count. */
    public synchronized boolean busy() {
        return served < requested;
    }

    public List<String> warnings() {
        return warnings;
    }

    /** Does not wait for a pass that is under way, since each of its steps is safe to cut off. */
    public synchronized void stop() {
        stopped = true;
        notifyAll();
    }

    private void work() {
        long due = System.nanoTime();
        while (true) {
            long request;
            boolean full;
            synchronized (this) {
                try {
                    while (!stopped && !busy() && due - System.nanoTime() > 0) {
                        TimeUnit.NANOSECONDS.timedWait(this, due - System.nanoTime());
                    }
                } catch (InterruptedException e) {
                    return;
                }
                if (stopped) {
                    return;
                }
                request = requested;
                full = fullWanted || due - System.nanoTime() <= 0;
                fullWanted = false;
            }
            run(full);
            due = full ? System.nanoTime() + pause(interval.get(), failures).toNanos() : due;
            synchronized (this) {
                served = request;
            }
            passed.run();
        }
    }

    private void run(boolean full) {
        List<String> found = List.of();
        try {
            found = pass.run(full);
            if (full) {
                failures = 0;
                failure = List.of();
            }
        } catch (RuntimeException e) {
            failures += full ? 1 : 0;
            failure = List.of(Failures.describe(e) + " Local work goes on, and this is tried again.");
        }
        warnings = Stream.concat(failure.stream(), found.stream()).toList();
    }

    static Duration pause(Duration interval, int failures) {
        Duration stretched = interval.multipliedBy(1L << Math.min(4, Math.max(0, failures - 1)));
        return Collections.max(List.of(interval, Collections.min(List.of(stretched, LONGEST_PAUSE))));
    }
}
