package dev.noodle.status;

import dev.noodle.agents.Providers;
import dev.noodle.config.Config;
import dev.noodle.orders.Order;
import dev.noodle.orders.Stage;
import dev.noodle.schedule.Route;
import java.util.List;
import java.util.stream.Stream;

/** Warns where a cap on dollars is set and can't do its job. */
public final class CostWarnings {
    private CostWarnings() {}

    /** The providers that the configuration routes work to. */
    public static List<String> routed(Config config) {
        return Stream.concat(
                        Stream.of(config.routing().provider()),
                        config.routing().skills().values().stream()
                                .flatMap(choice -> Stream.ofNullable(choice.provider())))
                .distinct()
                .sorted()
                .toList();
    }

    public static List<String> of(Config config) {
        return of(config, List.of());
    }

    /** Also for the providers that these orders got from a proposal, a skill or the panel. */
    public static List<String> of(Config config, List<Order> orders) {
        Stream<String> used = orders.stream()
                .flatMap(order -> order.stages().stream())
                .flatMap(stage -> Stream.ofNullable(stage.session()))
                .map(Stage.Session::provider)
                .filter(provider -> !provider.equals(Route.SHELL));
        boolean dollars =
                config.limits().order().usd() != null || config.limits().day().usd() != null;
        return Stream.concat(routed(config).stream(), used)
                .distinct()
                .filter(provider -> dollars && !Providers.reportsCost(config, provider))
                .map(provider -> provider + " reports no cost, so a cap on dollars can't see what it spends. "
                        + (Config.BUILT_IN_PROVIDERS.contains(provider)
                                ? "Set limits.order_tokens or limits.day_tokens as well."
                                : "Only attempts and timeouts bound it."))
                .toList();
    }
}
