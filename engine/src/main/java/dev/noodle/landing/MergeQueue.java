package dev.noodle.landing;

import dev.noodle.checkout.Checkout;
import dev.noodle.files.RequestMonitor;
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
    private final RequestMonitor monitor = new RequestMonitor();

    public MergeQueue(ProjectRepo repo, Checkout checkout, Listener listener) {
        batches = new BatchLander(repo, checkout, listener);
        thread = Threads.start("landing", () -> monitor.run(this::serve));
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
    public void nudge() {
        monitor.request(false);
    }

    @Override
    public void stop() {
        monitor.stop();
        try {
            thread.join(Duration.ofSeconds(15).toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void serve(RequestMonitor.Turn turn) {
        List<QueueEntry> batch = waiting();
        for (int start = 0; start < batch.size(); start += MAX_BATCH) {
            batches.land(batch.subList(start, Math.min(batch.size(), start + MAX_BATCH)));
        }
        monitor.serve(turn);

        List<QueueEntry> left = waiting();
        if (!left.isEmpty()) {
            monitor.fullTurnIn(left.stream().allMatch(ticket -> ticket.obstructed) ? RECHECK : Duration.ZERO);
        }
    }

    private synchronized List<QueueEntry> waiting() {
        tickets.removeIf(ticket -> ticket.answered);
        return List.copyOf(tickets);
    }
}
