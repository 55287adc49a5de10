package dev.noodle.agents;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.jobs.BoundedLog;
import dev.noodle.files.Json;
import java.io.IOException;
import java.util.function.Consumer;

/** Picks the JSON objects out of a log. CLIs also print other lines, and a killed one leaves half of its last. */
final class JsonLineScanner {
    private static final JsonFactory FACTORY = new JsonFactory();

    private JsonLineScanner() {}

    static BoundedLog.Lines to(Consumer<JsonNode> objects) {
        return (bytes, from, length) -> {
            if (length > 1 && bytes[from] == '{') {
                try (JsonParser parser = FACTORY.createParser(bytes, from, length)) {
                    objects.accept(Json.read(parser));
                } catch (IOException e) {
                    // Not an event.
                }
            }
        };
    }
}
