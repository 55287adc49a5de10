package dev.noodle.files;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The requests that other threads make of one worker thread. All that arrive while it is busy share its next turn.
 * The first turn needs no request, and is a full one.
 */
public final class WorkerWakeups {
    private long requested = 1;
    private long served;
    private boolean fullWanted = true;
    private OptionalLong due = OptionalLong.empty();
    private boolean stopped;

    /**
     * One run of the work.
     *
     * @param request the number of the last request that it answers
     * @param full whether one of its requests asked for that, or the time for it has come
     */
    public record Turn(long request, boolean full) {}

    /** Asks for a turn, and gives the number that {@link #isServed} knows the request by. */
    public synchronized long request(boolean full) {
        fullWanted |= full;
        notifyAll();
        return ++requested;
    }

    public synchronized boolean isServed(long request) {
        return served >= request;
    }

    /** Whether a request has yet to be served. A turn that only the time began does not count. */
    public synchronized boolean busy() {
        return served < requested;
    }

    /** Gives the work its turns on this thread, until {@link #stop} is called or the thread is interrupted. */
    public void run(Consumer<Turn> work) {
        for (Optional<Turn> turn = next(); turn.isPresent(); turn = next()) {
            work.accept(turn.get());
        }
    }

    /** Marks the turn's requests as served. Until the work has called this, one turn follows another at once. */
    public synchronized void serve(Turn turn) {
        served = turn.request();
    }

    /** Has a full turn begin after this time, unless one begins sooner. */
    public synchronized void fullTurnIn(Duration time) {
        due = OptionalLong.of(System.nanoTime() + time.toNanos());
        notifyAll();
    }

    /** Begins no more turns, and does not wait for one that is under way. */
    public synchronized void stop() {
        stopped = true;
        notifyAll();
    }

    private synchronized Optional<Turn> next() {
        try {
            while (!stopped && !busy() && nanosLeft() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, nanosLeft());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
        boolean full = fullWanted || nanosLeft() <= 0;
        fullWanted = false;
        due = full ? OptionalLong.empty() : due;
        return stopped ? Optional.empty() : Optional.of(new Turn(requested, full));
    }

    private long nanosLeft() {
        return due.isPresent() ? due.getAsLong() - System.nanoTime() : Long.MAX_VALUE;
    }
}
