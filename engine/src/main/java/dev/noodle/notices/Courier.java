package dev.noodle.notices;

import dev.noodle.files.Backoff;
import dev.noodle.files.Failures;
import dev.noodle.files.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Delivers one channel's notices on a thread of its own, so that a channel which hangs holds up no other. */
final class Courier {
    private static final int LAST_TRIES = 3;

    private final Outbox outbox;
    private final Pace pace;
    private final Supplier<String> site;
    private final Consumer<Channel.Failure> failed;
    private final Runnable worked;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Threads.named("courier"));
    private volatile Channel channel;
    private boolean due;
    private int failures;

    /**
     * @param gather how long the first notice of a burst waits for the others
     * @param gap the least time between two messages to people
     * @param limit how long one message may take
     */
    record Pace(Duration gather, Duration gap, Backoff retries, Duration limit) {
        static final Pace USUAL = new Pace(
                Duration.ofSeconds(2),
                Duration.ofSeconds(10),
                new Backoff(Duration.ofSeconds(2), Duration.ofMinutes(10)),
                Duration.ofSeconds(20));
    }

    Courier(
            Channel channel,
            Outbox outbox,
            Pace pace,
            Supplier<String> site,
            Consumer<Channel.Failure> failed,
            Runnable worked) {
        this.channel = channel;
        this.outbox = outbox;
        this.pace = pace;
        this.site = site;
        this.failed = failed;
        this.worked = worked;
    }

    /** The same channel under new settings. */
    void use(Channel changed) {
        channel = changed;
    }

    /** Sees to it that what is pending goes out. */
    synchronized void nudge() {
        if (!due && !outbox.pending(channel.name()).isEmpty()) {
            later(pace.gather());
        }
    }

    private synchronized void later(Duration delay) {
        due = true;
        if (!thread.isShutdown()) {
            var unused = thread.schedule(this::round, delay.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    private void round() {
        boolean rests = channel.folds() && !outbox.pending(channel.name()).isEmpty();
        failures = deliver().isPresent() ? failures + 1 : 0;
        synchronized (this) {
            due = false;
            if (failures > 0) {
                later(pace.retries().after(failures));
            } else if (rests) {
                later(pace.gap());
            } else {
                nudge();
            }
        }
    }

    /** Tries all that is pending, and gives the outlook for what is left. One notice that fails holds up no other. */
    private Optional<Channel.Outlook> deliver() {
        Channel by = channel;
        List<Outbox.Pending> pending = outbox.pending(by.name());
        List<List<Outbox.Pending>> messages = by.folds() && !pending.isEmpty()
                ? List.of(pending)
                : pending.stream().map(List::of).toList();
        int refused = 0;
        for (List<Outbox.Pending> message : messages) {
            Optional<Channel.Failure> failure = send(by, message);
            failure.ifPresentOrElse(failed, worked);
            if (failure.isEmpty() || failure.get().outlook() == Channel.Outlook.HOPELESS) {
                outbox.done(message);
            } else if (failure.get().outlook() == Channel.Outlook.DOWN) {
                return Optional.of(Channel.Outlook.DOWN);
            } else {
                refused++;
            }
        }
        return refused == 0 ? Optional.empty() : Optional.of(Channel.Outlook.PASSING);
    }

    private Optional<Channel.Failure> send(Channel by, List<Outbox.Pending> message) {
        try {
            String address = site.get();
            return by.send(
                    message.stream().map(item -> item.notice().at(address)).toList());
        } catch (RuntimeException e) {
            return Optional.of(new Channel.Failure(Failures.describe(e), Channel.Outlook.PASSING));
        }
    }

    /** Delivers what is pending now, with a few quick tries. What is left then waits for the next run. */
    CompletableFuture<Void> flush() {
        return CompletableFuture.runAsync(
                () -> {
                    int tries = 1;
                    while (deliver().equals(Optional.of(Channel.Outlook.PASSING))
                            && tries++ < LAST_TRIES
                            && Threads.pause(pace.gather().dividedBy(2))) {
                        // Try again.
                    }
                    synchronized (this) {
                        thread.shutdownNow();
                    }
                },
                thread);
    }

    /** Ends a delivery that is under way, so that no program outlives the loop. */
    void halt() {
        synchronized (this) {
            thread.shutdownNow();
        }
        try {
            var unused = thread.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
