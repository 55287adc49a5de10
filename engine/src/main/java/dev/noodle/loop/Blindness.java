package dev.noodle.loop;

import dev.noodle.agents.Providers;
import dev.noodle.config.Config;
import java.util.List;
import java.util.stream.Stream;

/** Warns where a cap on dollars is set and can't do its job. */
public final class Blindness {
    private Blindness() {}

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
        boolean dollars =
                config.limits().order().usd() != null || config.limits().day().usd() != null;
        return routed(config).stream()
                .filter(provider -> dollars && !Providers.reportsCost(provider))
                .map(provider -> provider + " reports no cost, so a cap on dollars can't see what it spends. "
                        + (Config.BUILT_IN_PROVIDERS.contains(provider)
                                ? "Set limits.order_tokens or limits.day_tokens as well."
                                : "Only attempts and timeouts bound it."))
                .toList();
    }
}
