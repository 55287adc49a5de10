package dev.noodle.status;

import static java.util.Objects.requireNonNull;

import dev.noodle.history.LandingHistory;
import dev.noodle.orders.Order;
import dev.noodle.orders.Spend;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a person finds on coming back: what has landed since they left, and all that has failed or waits, however old.
 * It is {@code noodle report --json}, so its fields are released names.
 *
 * @param landed oldest first
 * @param underWay how many orders run, land or wait their turn
 * @param spent by the sessions that ended in that time, those of unfinished orders and the scheduling agent included
 * @param warnings those of the status that no entry of {@code failed} or {@code waiting} gives as its reason
 */
public record Report(
        Instant since,
        List<Landed> landed,
        List<Pending> failed,
        List<Pending> waiting,
        int underWay,
        Spend spent,
        List<String> warnings) {
    /** {@code reverted} is the commit that took it out again. */
    public record Landed(
            String id,
            String title,
            Instant at,
            String commit,
            @Nullable String reverted,
            Spend spent,
            List<Status.FindingView> findings) {}

    /** A {@link Need}, with what its order has cost and shown. */
    public record Pending(
            String id,
            String title,
            String kind,
            String reason,
            String next,
            Spend spent,
            List<Status.FindingView> findings) {}

    /**
     * It needs no running loop.
     *
     * @param ended the target's history, from {@code since} or earlier
     * @param live the orders that have not landed
     * @param logged what the loop has noted of the spending since then, by session
     */
    public static Report of(
            Instant since,
            List<LandingHistory.Entry> ended,
            List<Order> live,
            Map<String, Spend> logged,
            Status status,
            List<Need> needs) {
        Map<Boolean, List<Pending>> fruitless = needs.stream()
                .collect(Collectors.partitioningBy(
                        need -> need.kind() == Need.Kind.FAILED || need.kind() == Need.Kind.BLOCKED,
                        Collectors.mapping(Report::pending, Collectors.toList())));
        Map<String, Spend> sessions = new TreeMap<>(logged);
        Stream.concat(ended.stream().map(LandingHistory.Entry::order), live.stream())
                .flatMap(order -> order.history().runs().stream())
                .filter(run -> !run.started().plus(run.duration()).isBefore(since))
                .forEach(run -> sessions.put(run.session(), run.spend()));
        return new Report(
                since,
                ended.stream()
                        .filter(entry -> entry.landed() && !entry.at().isBefore(since))
                        .map(Report::landed)
                        .toList(),
                requireNonNull(fruitless.get(true)),
                requireNonNull(fruitless.get(false)),
                (int) status.orders().stream()
                        .filter(order -> !order.state().equals("failed")
                                && !Needs.unstarted(order)
                                && needs.stream().noneMatch(need -> order.equals(need.order())))
                        .count(),
                sessions.values().stream().reduce(Spend.NONE, Spend::plus),
                status.warnings().stream()
                        .filter(warning -> needs.stream()
                                .noneMatch(need -> !need.reason().isEmpty() && warning.endsWith(need.reason())))
                        .toList());
    }

    private static Landed landed(LandingHistory.Entry entry) {
        Order order = entry.order();
        return new Landed(
                order.id(),
                order.assignment().title(),
                entry.at(),
                entry.commit(),
                entry.revert() == null ? null : entry.revert().id(),
                order.history().spent(),
                OrderViews.of(order).findings());
    }

    private static Pending pending(Need need) {
        Status.OrderView order = need.order();
        return new Pending(
                order == null ? need.id() : order.id(),
                need.title(),
                need.kind().word(),
                need.reason(),
                need.next(),
                order == null ? Spend.NONE : order.spent(),
                order == null ? List.of() : order.findings());
    }
}
