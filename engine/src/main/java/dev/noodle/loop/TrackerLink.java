package dev.noodle.loop;

import static java.util.Objects.requireNonNull;

import dev.noodle.config.Config;
import dev.noodle.events.EngineEvent;
import dev.noodle.events.EngineListener;
import dev.noodle.landing.Lander;
import dev.noodle.orders.Order;
import java.util.List;
import java.util.Optional;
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

    private synchronized Optional<Mirrors> mirrors() {
        if (mirrors == null && (config.get().tracker() != null || config.get().adapter() != null)) {
            mirrors = factory.get();
        }
        return Optional.ofNullable(mirrors);
    }

    /** The merge queue, or what stands in front of it for pull requests. */
    Lander lander() {
        return mirrors().map(found -> found.lander()).orElse(queue);
    }

    /** Says whether work may start. At first it waits a little, since a tracker may have closed it meanwhile. */
    boolean ready(Pass pass) {
        return mirrors().map(found -> found.ready(pass)).orElse(true);
    }

    /** Lets the mirrors see what this pass has made of the orders. */
    void run(Pass pass, List<Order> orders) {
        mirrors().ifPresent(found -> found.run(pass, orders));
    }

    /** Says whether, with this pass of a mirror, each has had its first. */
    boolean firstSyncEnded(String mirror) {
        return mirrors().map(found -> found.firstSyncEnded(mirror)).orElse(false);
    }

    @Override
    public void onEvent(EngineEvent event) {
        if (event instanceof EngineEvent.Announced announced && announced.order() != null) {
            mirrors().ifPresent(found -> found.announced(requireNonNull(announced.order()), announced.type()));
        }
    }

    List<String> warnings() {
        return mirrors().map(found -> found.warnings()).orElse(List.of());
    }

    /** Waits for a landing or an edit that has begun. */
    void stop() {
        lander().stop();
        mirrors().ifPresent(found -> found.stop());
    }
}
