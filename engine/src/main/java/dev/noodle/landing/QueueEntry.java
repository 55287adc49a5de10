package dev.noodle.landing;

import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import java.util.List;

/** One order's place in the merge queue. Only the queue's thread touches it, but for {@link #withdrawn}. */
final class QueueEntry {
    final Order order;
    volatile boolean withdrawn;
    boolean answered;
    boolean obstructed;
    /** The person's files that kept it from landing last time. */
    List<String> inTheWay = List.of();
    /** The gates that its merged tree passed, for its record. */
    List<History.GateRun> gateRuns = List.of();

    QueueEntry(Order order) {
        this.order = order;
    }

    boolean closing() {
        return order.step() == Order.Step.CLOSING;
    }
}
