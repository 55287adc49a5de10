package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.agents.jobs.JobRecords;
import dev.noodle.agents.jobs.StopRequest;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The records that the engine keeps in a session's folder, beside the job's logs. */
record SessionFolder(Path path) {
    /** A conversation that can be resumed, and what it has used over all its sessions. */
    record Conversation(String id, Usage used) {
        ObjectNode json() {
            return used.json().put("id", id);
        }

        static @Nullable Conversation of(JsonNode json) {
            return json.has("id") ? new Conversation(json.path("id").asText(), Usage.of(json)) : null;
        }
    }

    /**
     * How a session was launched.
     *
     * @param request without its prompt, which has a file of its own
     * @param cli the provider whose stream the output is, or empty for plain text
     */
    record Launch(
            SessionRequest request, String cli, @Nullable Conversation resumed) {
        Usage usedBefore() {
            return resumed == null ? Usage.NONE : resumed.used();
        }
    }

    /** How a session ended, kept so that every later engine tells the same. */
    record Outcome(
            SessionEnd ending,
            Usage usage,
            Cost cost,
            List<String> denied,
            Duration duration,
            @Nullable Conversation conversation) {
        static Outcome of(SessionEnd ending) {
            return new Outcome(ending, Usage.NONE, Cost.UNKNOWN, List.of(), Duration.ZERO, null);
        }

        SessionResult result(List<JsonNode> events) {
            return new SessionResult(
                    ending.kind(), ending.message(), cost, usage.tokens(), duration, ending.resetAt(), events, denied);
        }
    }

    Path prompt() {
        return path.resolve("prompt.txt");
    }

    Path events() {
        return path.resolve("events.ndjson");
    }

    void write(Launch launch) {
        SessionRequest request = launch.request();
        ObjectNode json = Json.object()
                .put("id", request.id())
                .put("provider", request.provider())
                .put("model", request.model())
                .put("run", request.run())
                .put("directory", request.directory().toString())
                .put("skill_folder", Objects.toString(request.skillFolder(), null))
                .put("read_only", request.readOnly())
                .put("runtime", request.runtime())
                .put("resume_session", request.resumeSession())
                .put("budget_usd", request.budgetUsd())
                .put("budget_tokens", request.budgetTokens())
                .put("cli", launch.cli());
        request.variables().forEach(json.putObject("variables")::put);
        json.set(
                "writable",
                Json.array(request.writable().stream().map(Path::toString).toList()));
        if (launch.resumed() != null) {
            json.set("resumed", launch.resumed().json());
        }
        write("session.json", json);
    }

    Optional<Launch> launch() {
        return read("session.json").map(json -> {
            Map<String, String> variables = new HashMap<>();
            json.path("variables").forEachEntry((name, value) -> variables.put(name, value.asText()));
            JsonNode tokens = json.path("budget_tokens");
            SessionRequest request = new SessionRequest(
                    json.path("id").asText(),
                    json.path("provider").asText(),
                    json.path("model").textValue(),
                    json.path("run").textValue(),
                    "",
                    Path.of(json.path("directory").asText()),
                    variables,
                    Json.texts(json.path("writable")).stream().map(Path::of).toList(),
                    json.hasNonNull("skill_folder")
                            ? Path.of(json.path("skill_folder").asText())
                            : null,
                    json.path("read_only").asBoolean(),
                    json.path("runtime").asText(),
                    json.path("resume_session").textValue(),
                    Usage.dollars(json.path("budget_usd")),
                    tokens.isNumber() ? (Long) tokens.asLong() : null);
            return new Launch(request, json.path("cli").asText(), Conversation.of(json.path("resumed")));
        });
    }

    void write(Outcome outcome) {
        ObjectNode json =
                outcome.ending().json().put("millis", outcome.duration().toMillis());
        json.setAll(outcome.usage().json());
        json.setAll(outcome.cost().json());
        json.set("denied", Json.array(outcome.denied()));
        if (outcome.conversation() != null) {
            json.set("conversation", outcome.conversation().json());
        }
        write("result.json", json);
    }

    Optional<Outcome> outcome() {
        return read("result.json")
                .flatMap(json -> SessionEnd.of(json)
                        .map(ending -> new Outcome(
                                ending,
                                Usage.of(json),
                                Cost.of(json),
                                Json.texts(json.path("denied")),
                                Duration.ofMillis(json.path("millis").asLong()),
                                Conversation.of(json.path("conversation")))));
    }

    /** Why the session was asked to stop. One that only lingered after its result was given no reason. */
    Optional<SessionEnd> stopReason() {
        return StopRequest.find(path).flatMap(Json::parse).flatMap(SessionEnd::of);
    }

    void write(String name, JsonNode json) {
        AtomicFiles.write(path.resolve(name), Json.line(json) + "\n");
    }

    Optional<JsonNode> read(String name) {
        String text = JobRecords.read(path.resolve(name));
        return text.isEmpty() ? Optional.empty() : Json.parse(text);
    }
}
