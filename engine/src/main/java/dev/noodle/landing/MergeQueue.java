package dev.noodle.landing;

import dev.noodle.checkout.Checkout;
import dev.noodle.files.Threads;
import dev.noodle.orders.Order;
import dev.noodle.repo.ProjectRepo;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Lands orders on the local target, on a thread of its own. Those that wait together go together. */
public final class MergeQueue implements Lander {
    private static final Duration RECHECK = Duration.ofSeconds(2);
    private static final int MAX_BATCH = 64;

    private final BatchLander batches;
    private final Thread thread;
    private final List<QueueEntry> tickets = new ArrayList<>();
    private boolean wanted;
    private boolean stopping;

    public MergeQueue(ProjectRepo repo, Checkout checkout, Listener listener) {
        batches = new BatchLander(repo, checkout, listener);
        thread = Threads.start("landing", this::work);
    }

    @Override
    public synchronized void submit(Order order) {
        tickets.add(new QueueEntry(order));
        nudge();
    }

    @Override
    public synchronized void withdraw(String order) {
        tickets.stream()
                .filter(ticket -> ticket.order.id().equals(order) && !ticket.closing())
                .forEach(ticket -> ticket.withdrawn = true);
        nudge();
    }

    @Override
    public synchronized void nudge() {
        wanted = true;
        notifyAll();
    }

    @Override
    public void stop() {
        synchronized (this) {
            stopping = true;
            nudge();
        }

        try {
            thread.join(Duration.ofSeconds(15).toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void work() {
        try {
            for (List<QueueEntry> batch = next(); !batch.isEmpty(); batch = next()) {
                for (int start = 0; start < batch.size(); start += MAX_BATCH) {
                    batches.land(batch.subList(start, Math.min(batch.size(), start + MAX_BATCH)));
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** All that wait, once there is a reason to try; none when the queue is to stop. */
    private synchronized List<QueueEntry> next() throws InterruptedException {
        tickets.removeIf(ticket -> ticket.answered);
        long due = System.nanoTime() + RECHECK.toNanos();
        while (!stopping
                && (tickets.isEmpty()
                        || (!wanted
                                && System.nanoTime() < due
                                && tickets.stream().allMatch(ticket -> ticket.obstructed)))) {
            wait(tickets.isEmpty() ? 0 : RECHECK.toMillis());
        }
        wanted = false;
        return stopping ? List.of() : List.copyOf(tickets);
    }
}
