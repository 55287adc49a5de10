package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a session ended.
 *
 * @param message the final message, or what went wrong and what to do
 * @param usd null where the provider reported no cost
 * @param tokens input, cached input and output together
 * @param resetAt when a usage limit ends, if the provider said
 * @param events the session's events, or the latest thousand
 */
public record SessionResult(
        Kind kind,
        String message,
        @Nullable Double usd,
        long tokens,
        Duration duration,
        @Nullable Instant resetAt,
        List<JsonNode> events) {

    public enum Kind {
        SUCCEEDED,
        /** Timeouts too. */
        FAILED,
        /** By {@link Sessions#stop}. */
        STOPPED,
        /** It died while the engine was down, was pre-empted, or its node was lost. */
        LOST,
        OVER_BUDGET,
        USAGE_LIMIT,
        /** The provider's service failed, was overloaded or could not be reached. */
        OUTAGE,
        /** The provider is missing or not signed in, or the runtime refuses its jobs. */
        UNUSABLE
    }
}
