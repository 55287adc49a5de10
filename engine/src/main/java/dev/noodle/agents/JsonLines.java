package dev.noodle.agents;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.jobs.Log;
import dev.noodle.files.Json;
import java.io.IOException;
import java.util.function.Consumer;

/** Picks the JSON objects out of a log. CLIs also print other lines, and a killed one leaves half of its last. */
final class JsonLines {
    private static final JsonFactory FACTORY = new JsonFactory();

    private JsonLines() {}

    static Log.Lines to(Consumer<JsonNode> objects) {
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
