package dev.noodle.agents;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.orders.Finding;
import dev.noodle.orders.Spend;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a session ended.
 *
 * @param message the final message, or what went wrong and what to do
 * @param tokens input, cached input and output together
 * @param resetAt when a usage limit ends, if the provider said
 * @param events the session's events, or the latest thousand
 * @param denied the first tool calls that the provider's permissions refused
 */
public record SessionResult(
        Kind kind,
        String message,
        Cost cost,
        long tokens,
        Duration duration,
        @Nullable Instant resetAt,
        List<JsonNode> events,
        List<String> denied) {

    public @Nullable Double usd() {
        return cost.usd();
    }

    public Spend spend() {
        return new Spend(requireNonNullElse(usd(), 0.0), tokens, cost.estimated());
    }

    /** What the session of this provider showed that a person should know. */
    public List<Finding> findings(String provider) {
        return denied.isEmpty()
                ? List.of()
                : List.of(new Finding(
                        Finding.Kind.TOOLS_DENIED,
                        "",
                        provider + " was denied these calls, and went on without them: " + String.join("; ", denied)));
    }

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
