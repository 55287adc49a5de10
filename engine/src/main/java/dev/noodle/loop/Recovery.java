package dev.noodle.loop;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.git.Repository;
import dev.noodle.landing.Branches;
import dev.noodle.landing.Chronicle;
import dev.noodle.landing.LandingCommit;
import dev.noodle.landing.Layout;
import dev.noodle.landing.Preflight;
import dev.noodle.landing.Site;
import dev.noodle.orders.Event;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the orders of earlier runs: in {@code .noodle} if it has them, else on their branches. */
final class Recovery {
    private Recovery() {}

    /** Oldest first. With {@code adoptRemote}, one that only a remote has is given its local branch. */
    static List<Order> orders(Project project, Repository repository, Config config, boolean adoptRemote) {
        List<Order> orders = new ArrayList<>(new OrderStore(project).loadAll());
        Set<String> known = orders.stream().map(Order::id).collect(Collectors.toSet());
        orders.addAll(new Branches(repository, Layout.of(repository, config)).rebuild(known, adoptRemote));

        orders.sort(Comparator.comparing(order -> order.assignment().created()));
        return orders;
    }

    /** The branch that orders land on, given those that earlier runs left. */
    static String target(Repository repository, Config config, List<Order> orders) {
        return Preflight.target(
                repository,
                config,
                orders.stream()
                        .filter(order -> order.ending() == null)
                        .map(order -> order.assignment().target())
                        .findFirst());
    }

    /** What an order must hear first. It may have landed in the instant before a crash. */
    static Event firstEvent(Site site, Order order) {
        return site.repository()
                .tip(site.target())
                .filter(tip -> order.step() != Order.Step.RELEASING && LandingCommit.landedIn(site, tip, order))
                .<Event>map(Event.Landed::new)
                .orElse(new Event.Resumed());
    }

    /** With {@code .noodle} gone, the day's cap still counts the sessions that git has a record of. */
    static void spending(Site site, List<Order> live, Standing standing, Instant now) {
        Instant midnight = LocalDate.ofInstant(now, ZoneId.systemDefault())
                .atStartOfDay(ZoneId.systemDefault())
                .toInstant();
        Map<String, History.Run> runs = new HashMap<>();
        Stream.concat(
                        live.stream(),
                        Chronicle.since(site.repository(), site.layout(), site.target(), midnight).stream()
                                .map(Chronicle.Entry::order))
                .flatMap(order -> order.history().runs().stream())
                .filter(run -> !run.started().plus(run.duration()).isBefore(midnight))
                .forEach(run -> runs.put(run.session(), run));
        runs.values().forEach(run -> standing.spend(run.session(), run.spend(), now));
    }
}
