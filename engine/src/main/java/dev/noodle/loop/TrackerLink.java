package dev.noodle.loop;

import static java.util.Objects.requireNonNull;

import dev.noodle.config.Config;
import dev.noodle.events.EngineEvent;
import dev.noodle.events.EngineListener;
import dev.noodle.landing.Lander;
import dev.noodle.orders.Order;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The loop's one link to trackers, adapter scripts and pull requests. It loads none of them until they are configured. */
final class TrackerLink implements EngineListener {
    private final Supplier<Config> config;
    private final Lander queue;
    private final Supplier<Mirrors> factory;
    private volatile @Nullable Mirrors mirrors;

    TrackerLink(Supplier<Config> config, Lander queue, Supplier<Mirrors> factory) {
        this.config = config;
        this.queue = queue;
        this.factory = factory;
    }

    /** Callers test for null, since a lambda that takes the mirrors would load their classes. */
    private synchronized @Nullable Mirrors mirrors() {
        if (mirrors == null
                && (config.get().tracker() != null
                        || config.get().git().pullRequests()
                        || config.get().adapter() != null)) {
            mirrors = factory.get();
        }
        return mirrors;
    }

    /** The merge queue, or what stands in front of it for pull requests. */
    Lander lander() {
        Mirrors found = mirrors();
        return found == null ? queue : found.lander();
    }

    /** Says whether work may start. At first it waits a little, since a tracker may have closed it meanwhile. */
    boolean ready(Pass pass) {
        Mirrors found = mirrors();
        return found == null || found.ready(pass);
    }

    /** Says whether an order that this clone holds has what it needs from its ticket. */
    boolean ready(Order order, Pass pass) {
        Mirrors found = mirrors();
        return found == null || found.ready(order, pass);
    }

    /** Lets the mirrors see what this pass has made of the orders. */
    void run(Pass pass, List<Order> orders) {
        Mirrors found = mirrors();
        // Until then, every ticket may be a teammate's.
        if (found != null && pass.team.seen()) {
            found.run(pass, orders);
        }
    }

    /** Says whether, with this pass of a mirror, each has had its first. */
    boolean firstSyncEnded(String mirror) {
        Mirrors found = mirrors();
        return found != null && found.firstSyncEnded(mirror);
    }

    @Override
    public void onEvent(EngineEvent event) {
        if (event instanceof EngineEvent.Announced announced && announced.order() != null) {
            Mirrors found = mirrors();
            if (found != null) {
                found.announced(requireNonNull(announced.order()), announced.type());
            }
        }
    }

    List<String> warnings() {
        Mirrors found = mirrors();
        return found == null ? List.of() : found.warnings();
    }

    /** Waits for a landing or an edit that has begun. */
    void stop() {
        lander().stop();
        Mirrors found = mirrors();
        if (found != null) {
            found.stop();
        }
    }
}
