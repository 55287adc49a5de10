package dev.noodle.orders;

import static java.util.Objects.requireNonNullElse;

import dev.noodle.config.Config;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Shares out the dollars that the caps still allow, so that sessions which run at once can't pass a cap together. A
 * share is set aside until its session ends. A session that uses it up stops, and goes on with a new one.
 */
public final class BudgetShares {
    /** A smaller share would only stop a session again and again, so it waits for another to hand some back. */
    private static final int SHARES_PER_SLOT = 4;

    private final Policy policy;
    private final List<Order> orders;
    private final int slots;
    private final Optional<Pot> day;

    /** {@code orders} are all that may have sessions running. */
    public BudgetShares(Policy policy, List<Order> orders) {
        this.policy = policy;
        this.orders = orders;
        slots = policy.config().concurrency().maxConcurrency();
        day = pot(policy.config().limits().day(), policy.today(), orders);
    }

    /** Why no session can have a share of the day's cap until another has ended, if so. */
    public Optional<String> dayTaken() {
        return day.filter(Pot::taken).map(pot -> taken("day"));
    }

    /** The same for this order's cap, and then the day's. */
    public Optional<String> taken(Order order) {
        return of(order).filter(Pot::taken).map(pot -> taken("order")).or(this::dayTaken);
    }

    private static String taken(String scope) {
        return "What is left of limits." + scope + "_usd is set aside for the sessions that are running.";
    }

    /**
     * What the order's next session may spend; nothing where there is no cap.
     *
     * @param todos how many todos are ready for an order
     */
    public Optional<Double> share(Order order, long todos) {
        long free = Math.max(1, slots - sessions(orders).count());
        // One more than are waiting, or a session that starts alone would keep all later work out.
        long takers =
                orders.stream().mapToLong(other -> other.startable().size()).sum() + todos + 1;
        return Stream.concat(
                        day.map(pot -> pot.share(Math.min(free, takers))).stream(),
                        of(order)
                                .map(pot -> pot.share(
                                        Math.min(free, order.startable().size())))
                                .stream())
                .min(Comparator.naturalOrder());
    }

    private Optional<Pot> of(Order order) {
        return pot(policy.config().limits().order(), order.history().spent(), List.of(order));
    }

    private Optional<Pot> pot(Config.Cap cap, Spend spent, List<Order> holders) {
        return Optional.ofNullable(cap.usd()).map(usd -> {
            double promised = sessions(holders)
                    .mapToDouble(session -> requireNonNullElse(session.allowance(), 0.0))
                    .sum();
            return new Pot(usd - spent.usd() - promised, usd / slots / SHARES_PER_SLOT, promised > 0);
        });
    }

    private static Stream<Stage.Session> sessions(List<Order> orders) {
        return orders.stream()
                .flatMap(order -> order.stages().stream())
                .flatMap(stage -> Stream.ofNullable(stage.session()));
    }

    /** @param shared whether a running session holds a part of the cap */
    private record Pot(double free, double least, boolean shared) {
        boolean taken() {
            return shared && free < least;
        }

        double share(long takers) {
            return Math.min(free, Math.max(least, free / takers));
        }
    }
}
