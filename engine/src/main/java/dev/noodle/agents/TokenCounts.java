package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Config;
import dev.noodle.files.Json;

/** The tokens of one model, apart by how they are priced. No token is in two counts. */
record TokenCounts(long input, long cachedInput, long cacheWrite, long output) {
    static final TokenCounts NONE = new TokenCounts(0, 0, 0, 0);

    TokenCounts {
        input = Math.max(0, input);
        cachedInput = Math.max(0, cachedInput);
        cacheWrite = Math.max(0, cacheWrite);
        output = Math.max(0, output);
    }

    /** Reads four fields, in the order of the components. */
    static TokenCounts read(JsonNode json, String input, String cachedInput, String cacheWrite, String output) {
        return new TokenCounts(
                json.path(input).asLong(),
                json.path(cachedInput).asLong(),
                json.path(cacheWrite).asLong(),
                json.path(output).asLong());
    }

    /** For a CLI that counts what was read from its cache, or written to it, in the input as well. */
    TokenCounts lessCacheInInput() {
        return new TokenCounts(input - cachedInput - cacheWrite, cachedInput, cacheWrite, output);
    }

    long sum() {
        return input + cachedInput + cacheWrite + output;
    }

    TokenCounts plus(TokenCounts more) {
        return new TokenCounts(
                input + more.input, cachedInput + more.cachedInput, cacheWrite + more.cacheWrite, output + more.output);
    }

    TokenCounts minus(TokenCounts less) {
        return new TokenCounts(
                input - less.input, cachedInput - less.cachedInput, cacheWrite - less.cacheWrite, output - less.output);
    }

    double dollars(Config.Price price) {
        return (input * price.input()
                        + cachedInput * price.cachedInput()
                        + cacheWrite * price.cacheWrite()
                        + output * price.output())
                / 1e6;
    }

    ObjectNode json() {
        return Json.object()
                .put("input", input)
                .put("cached_input", cachedInput)
                .put("cache_write", cacheWrite)
                .put("output", output);
    }

    static TokenCounts of(JsonNode json) {
        return read(json, "input", "cached_input", "cache_write", "output");
    }
}
