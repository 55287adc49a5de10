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
record Ending(Kind kind, String message, @Nullable Instant resetAt) {
    static final Ending STOPPED = new Ending(Kind.STOPPED, "The session was stopped.");

    Ending(Kind kind, String message) {
        this(kind, message, null);
    }

    static Ending failed(String message) {
        return new Ending(Kind.FAILED, message);
    }

    /** For a CLI whose errors are only prose. */
    static Ending fromProse(String trouble, Pattern signedOut, Pattern limited) {
        if (signedOut.matcher(trouble).find()) {
            return new Ending(Kind.UNUSABLE, trouble);
        }
        return new Ending(limited.matcher(trouble).find() ? Kind.USAGE_LIMIT : Kind.FAILED, trouble);
    }

    ObjectNode json() {
        ObjectNode json = Json.object().put("kind", kind.name()).put("message", message);
        return resetAt == null ? json : json.put("reset_at", resetAt.getEpochSecond());
    }

    static Optional<Ending> of(JsonNode json) {
        JsonNode reset = json.path("reset_at");
        return Stream.of(Kind.values())
                .filter(kind -> kind.name().equals(json.path("kind").asText()))
                .findFirst()
                .map(kind -> new Ending(kind, json.path("message").asText(), ResetTimes.epoch(reset)));
    }
}
