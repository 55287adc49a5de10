package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.agents.SessionResult.Kind;
import dev.noodle.files.Json;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A way for a session to end, with its message. */
record SessionEnd(Kind kind, String message, @Nullable Instant resetAt) {
    static final SessionEnd STOPPED = new SessionEnd(Kind.STOPPED, "The session was stopped.");

    SessionEnd(Kind kind, String message) {
        this(kind, message, null);
    }

    static SessionEnd failed(String message) {
        return new SessionEnd(Kind.FAILED, message);
    }

    /** For a CLI whose errors are only prose. {@code outage} must match the start of it. */
    static SessionEnd fromProse(String trouble, Pattern signedOut, Pattern limited, Pattern outage) {
        if (signedOut.matcher(trouble).find()) {
            return new SessionEnd(Kind.UNUSABLE, trouble);
        }
        if (limited.matcher(trouble).find()) {
            return new SessionEnd(Kind.USAGE_LIMIT, trouble);
        }
        return new SessionEnd(outage.matcher(trouble).lookingAt() ? Kind.OUTAGE : Kind.FAILED, trouble);
    }

    ObjectNode json() {
        ObjectNode json = Json.object().put("kind", kind.name()).put("message", message);
        return resetAt == null ? json : json.put("reset_at", resetAt.getEpochSecond());
    }

    static Optional<SessionEnd> of(JsonNode json) {
        JsonNode reset = json.path("reset_at");
        return Stream.of(Kind.values())
                .filter(kind -> kind.name().equals(json.path("kind").asText()))
                .findFirst()
                .map(kind -> new SessionEnd(kind, json.path("message").asText(), ResetTimes.epoch(reset)));
    }
}
