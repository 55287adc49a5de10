package dev.noodle.agents;

import static java.lang.Double.parseDouble;
import static java.util.stream.Collectors.toUnmodifiableMap;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BundledFiles;
import dev.noodle.files.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** What models cost: the project's {@code [prices]}, then the bundled table. */
public final class Prices {
    /** What a CLI may put around a model's name: its vendor, its date and the size of its context. */
    private static final Pattern DECORATION = Pattern.compile("^.*/|-\\d{4}-?\\d\\d-?\\d\\d|\\[\\w+]$");

    private static final Map<String, Config.Price> BUNDLED = bundled();

    private Prices() {}

    static Optional<Config.Price> of(Config config, String model) {
        String name = plain(model);
        return Optional.ofNullable(config.prices().get(model))
                .or(() -> config.prices().entrySet().stream()
                        .filter(price -> plain(price.getKey()).equals(name))
                        .map(Map.Entry::getValue)
                        .findFirst())
                .or(() -> Optional.ofNullable(BUNDLED.get(name)));
    }

    /** What to tell a person, if the model has no price. */
    public static Optional<String> warning(Config config, String model) {
        return of(config, model).isPresent()
                ? Optional.empty()
                : Optional.of("No price is known for the model " + model
                        + ", so costs and caps on dollars leave it out. Set input and output under [prices."
                        + Json.line(TextNode.valueOf(model)) + "] in " + Project.CONFIG + ".");
    }

    /** What the CLI reported, or else an estimate. */
    static Cost cost(Config config, Usage usage) {
        if (usage.usd() != null) {
            return new Cost(usage.usd(), false, List.of());
        }
        Double usd = null;
        List<String> unpriced = new ArrayList<>();
        for (Map.Entry<String, TokenCounts> model : usage.models().entrySet()) {
            Optional<Config.Price> price = of(config, model.getKey());
            if (price.isPresent()) {
                usd = (usd == null ? 0 : usd) + model.getValue().dollars(price.get());
            } else if (!model.getKey().isEmpty()) {
                unpriced.add(model.getKey());
            }
        }
        return new Cost(usd, usd != null, List.copyOf(unpriced));
    }

    /** Copilot writes claude-sonnet-4.5 where Claude writes claude-sonnet-4-5-20250929. */
    private static String plain(String model) {
        return DECORATION.matcher(model.toLowerCase(Locale.ROOT)).replaceAll("").replace('.', '-');
    }

    private static Map<String, Config.Price> bundled() {
        return BundledFiles.text("templates/prices.csv")
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.split(",", -1))
                .collect(toUnmodifiableMap(
                        row -> plain(row[0]),
                        row -> new Config.Price(
                                parseDouble(row[1]), parseDouble(row[2]), parseDouble(row[3]), parseDouble(row[4]))));
    }
}
