package dev.noodle.trackers.mirror;

import dev.noodle.orders.Order;
import dev.noodle.orders.PullState;
import java.util.Optional;

/** An order's open pull request. */
public final class PullNotes {
    private PullNotes() {}

    public static Optional<PullState> open(Order order) {
        return Optional.ofNullable(order.pull()).filter(PullState::open);
    }
}
