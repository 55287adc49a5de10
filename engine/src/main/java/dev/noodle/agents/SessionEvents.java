package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.jobs.BoundedLog;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the events that a session sends with {@code noodle event emit}. */
final class SessionEvents {
    private static final int KEPT = 1000;
    private static final int KEPT_BYTES = 4 << 20;

    private record Kept(JsonNode event, int bytes) {}

    private final BoundedLog log;
    private final Consumer<JsonNode> listener;
    private final Deque<Kept> latest = new ArrayDeque<>();
    private long keptBytes;
    private long offset;
    private @Nullable String yielded;

    SessionEvents(SessionFolder folder, Consumer<JsonNode> listener) {
        this.log = new BoundedLog(folder.events());
        this.listener = listener;
    }

    void read(boolean ended) {
        if (log.size() > offset) {
            offset = log.read(
                    offset,
                    Long.MAX_VALUE,
                    ended,
                    (bytes, from, length) ->
                            JsonLineScanner.to(event -> take(event, length)).accept(bytes, from, length));
        }
    }

    private void take(JsonNode event, int bytes) {
        if (event.path("type").asText().equals("stage_yield")) {
            yielded = event.path("payload").path("message").asText("");
        }
        latest.add(new Kept(event, bytes));
        keptBytes += bytes;
        while (latest.size() > KEPT || (keptBytes > KEPT_BYTES && latest.size() > 1)) {
            keptBytes -= latest.remove().bytes();
        }
        listener.accept(event);
    }

    /** Whether the session has emitted more than a log may hold. Events can't be cut, as each must be told. */
    boolean flooded() {
        return offset > 2 * BoundedLog.KEEP;
    }

    /** The message of the last {@code stage_yield}. */
    Optional<String> yielded() {
        return Optional.ofNullable(yielded);
    }

    List<JsonNode> latest() {
        return latest.stream().map(Kept::event).toList();
    }
}
