package dev.noodle.loop;

import dev.noodle.checkout.Checkout;
import dev.noodle.config.Config;
import dev.noodle.landing.Lander;
import dev.noodle.landing.MergeQueue;
import dev.noodle.orders.Effect;
import dev.noodle.orders.Order;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The loop's one link to boards, scripts and pull requests. It loads none of them until they are configured. */
final class TrackerSync implements Lander {
    private final Parts parts;
    private final Mailbox mailbox;
    private final Checkout checkout;
    private final Listener listener;
    private final Lander queue;
    private volatile @Nullable Mirrors mirrors;

    TrackerSync(Parts parts, Mailbox mailbox, Checkout checkout, Listener listener) {
        this.parts = parts;
        this.mailbox = mailbox;
        this.checkout = checkout;
        this.listener = listener;
        queue = new MergeQueue(parts.repo, checkout, listener);
    }

    private synchronized Optional<Mirrors> mirrors() {
        Config config = parts.repo.config();
        if (mirrors == null && (config.tracker() != null || config.adapter() != null)) {
            mirrors = new Mirrors(parts, mailbox, checkout, queue, listener);
        }
        return Optional.ofNullable(mirrors);
    }

    /** Says whether work may start. At first it waits a little, since a board may have closed it meanwhile. */
    boolean ready(Pass pass) {
        Optional<Mirrors> found = mirrors();
        return found.isEmpty() || found.get().ready(pass);
    }

    /** Lets the mirrors see what this pass has made of the orders. */
    void tick(Pass pass) {
        Mirrors now = mirrors;
        if (now != null) {
            now.tick(pass);
        }
    }

    void heard(Order order, Effect.Announce announce) {
        Mirrors now = mirrors;
        if (now != null) {
            now.heard(order, announce);
        }
    }

    List<String> warnings() {
        Mirrors now = mirrors;
        return now == null ? List.of() : now.warnings();
    }

    private Lander lander() {
        Optional<Mirrors> found = mirrors();
        return found.isEmpty() ? queue : found.get().lander();
    }

    @Override
    public void submit(Order order) {
        lander().submit(order);
    }

    @Override
    public void withdraw(String order) {
        lander().withdraw(order);
    }

    @Override
    public void nudge() {
        queue.nudge();
    }

    @Override
    public void stop() {
        lander().stop();
        Mirrors now = mirrors;
        if (now != null) {
            now.stop();
        }
    }
}
