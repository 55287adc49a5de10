package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.Json;
import org.jspecify.annotations.Nullable;

/** Tokens and dollars. A null cost is one that was not reported. */
record Usage(long tokens, @Nullable Double usd) {
    static final Usage NONE = new Usage(0, null);

    Usage plus(Usage other) {
        return new Usage(tokens + other.tokens, other.usd == null ? usd : (Double) (other.usd + dollars()));
    }

    /** What a total adds to an earlier one. A smaller total began again at zero. */
    Usage since(Usage earlier) {
        return new Usage(
                tokens >= earlier.tokens ? tokens - earlier.tokens : tokens,
                usd == null || usd < earlier.dollars() ? usd : (Double) (usd - earlier.dollars()));
    }

    double dollars() {
        return usd == null ? 0 : usd;
    }

    ObjectNode json() {
        return Json.object().put("tokens", tokens).put("usd", usd);
    }

    static Usage of(JsonNode json) {
        return new Usage(json.path("tokens").asLong(), dollars(json.path("usd")));
    }

    static @Nullable Double dollars(JsonNode value) {
        return value.isNumber() && Double.isFinite(value.asDouble()) ? (Double) value.asDouble() : null;
    }

    /** The sum of those fields that the object has. */
    static long sum(JsonNode counts, String... fields) {
        long sum = 0;
        for (String field : fields) {
            sum += Math.max(0, counts.path(field).asLong());
        }
        return sum;
    }
}
