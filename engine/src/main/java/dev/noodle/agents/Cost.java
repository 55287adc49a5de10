package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a session cost.
 *
 * @param usd null if the provider reported none, and none of its tokens has a price
 * @param estimated whether the dollars were worked out from its tokens
 * @param unpriced the models that the estimate leaves out
 */
public record Cost(@Nullable Double usd, boolean estimated, List<String> unpriced) {
    public static final Cost UNKNOWN = new Cost(null, false, List.of());

    ObjectNode json() {
        return Json.object().put("usd", usd).put("estimated", estimated).set("unpriced", Json.array(unpriced));
    }

    static Cost of(JsonNode json) {
        return new Cost(
                Usage.dollars(json.path("usd")), json.path("estimated").asBoolean(), Json.texts(json.path("unpriced")));
    }
}
