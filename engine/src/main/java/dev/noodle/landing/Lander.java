package dev.noodle.landing;

import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes finished orders to the target. No call blocks; answers come to the {@link Listener}. */
public interface Lander {
    /** Lands an order, or records the ending of one that is closing. */
    void submit(Order order);

    /** The order is answered with {@link Event.Interrupted}, unless it is too late for that. */
    void withdraw(String order);

    /** Something in the checkout has changed, so an obstacle may be gone. */
    void nudge();

    /** Takes nothing new, and waits for a move of the checkout that has begun. */
    void stop();

    /**
     * What became of an order.
     *
     * @param newNote the path of a bug note that its failure has just created
     */
    record Answer(String order, Event event, @Nullable String newNote) {
        public Answer(String order, Event event) {
            this(order, event, null);
        }
    }

    interface Listener {
        /** If {@code moved}, the checkout has changed, and nobody else can read it until this returns. */
        void answered(List<Answer> answers, boolean moved);
    }
}
