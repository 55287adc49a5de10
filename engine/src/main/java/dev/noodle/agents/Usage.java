package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.Json;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a CLI says that it has used.
 *
 * @param usd null if it reported no cost
 * @param models the tokens by model, as far as they are known apart. A model that it did not name has an empty name
 */
record Usage(long tokens, @Nullable Double usd, Map<String, TokenCounts> models) {
    static final Usage NONE = new Usage(0, null, Map.of());

    static Usage of(String model, TokenCounts counts) {
        return counts.sum() == 0 ? NONE : new Usage(counts.sum(), null, Map.of(model, counts));
    }

    /** From an object that has an entry for each model. */
    static Usage byModel(JsonNode models, Function<JsonNode, TokenCounts> counts) {
        return models.propertyStream()
                .map(model -> of(model.getKey(), counts.apply(model.getValue())))
                .reduce(NONE, Usage::plus);
    }

    Usage costing(@Nullable Double dollars) {
        return new Usage(tokens, dollars, models);
    }

    Usage plus(Usage other) {
        Map<String, TokenCounts> both = new TreeMap<>(models);
        other.models.forEach((model, counts) -> both.merge(model, counts, TokenCounts::plus));
        return new Usage(tokens + other.tokens, other.usd == null ? usd : (Double) (other.usd + dollars()), both);
    }

    /** What a total adds to an earlier one. A smaller total began again at zero. */
    Usage since(Usage earlier) {
        Double cost = usd == null || usd < earlier.dollars() ? usd : (Double) (usd - earlier.dollars());
        if (tokens < earlier.tokens) {
            return costing(cost);
        }
        Usage added = models.entrySet().stream()
                .map(model -> of(
                        model.getKey(),
                        model.getValue().minus(earlier.models.getOrDefault(model.getKey(), TokenCounts.NONE))))
                .reduce(NONE, Usage::plus);
        // Where the earlier total does not say whose its tokens were, they must not be priced again.
        long more = tokens - earlier.tokens;
        return new Usage(more, cost, added.tokens <= more ? added.models : Map.of());
    }

    TokenCounts counts() {
        return models.values().stream().reduce(TokenCounts.NONE, TokenCounts::plus);
    }

    private double dollars() {
        return usd == null ? 0 : usd;
    }

    ObjectNode json() {
        ObjectNode json = Json.object().put("tokens", tokens).put("usd", usd);
        ObjectNode apart = json.putObject("models");
        models.forEach((model, counts) -> apart.set(model, counts.json()));
        return json;
    }

    static Usage of(JsonNode json) {
        return new Usage(
                json.path("tokens").asLong(),
                dollars(json.path("usd")),
                byModel(json.path("models"), TokenCounts::of).models);
    }

    static @Nullable Double dollars(JsonNode value) {
        return value.isNumber() && Double.isFinite(value.asDouble()) ? (Double) value.asDouble() : null;
    }
}
