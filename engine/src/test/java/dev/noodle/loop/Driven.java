package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Project;
import dev.noodle.control.ControlClient;
import dev.noodle.control.EventLog;
import dev.noodle.control.RunLock;
import dev.noodle.e2e.ProjectFixture;
import dev.noodle.e2e.TestProject;
import dev.noodle.files.Folders;
import dev.noodle.files.Json;
import dev.noodle.protocol.ProtocolFileWriter;
import dev.noodle.schedule.SampleProject;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;

/**
 * For tests of a running loop. They watch its status file and write to its control file directly, since each run of
 * {@code ./noodle} starts a JVM.
 */
abstract class Driven extends ProjectFixture {
    /** For an agent's script: ends its message with a verdict. */
    static final String PASS = "echo 'VERDICT: PASS'";

    TestProject p;

    /** Starts the loop, and waits until it has looked at everything once. */
    Process start() {
        Process loop = p.start();
        p.until("the loop runs", () -> p.read(".noodle/noodle.lock").strip().equals(Long.toString(loop.pid())));
        sync();
        return loop;
    }

    /** Returns once the loop has read the backlog, the configuration and its mail, and written its status. */
    void sync() {
        // There is no such action, so its refusal is all that comes of it.
        ObjectNode nothing = Json.object().put("action", "look");
        p.until(
                "an answer",
                () -> !ControlClient.send(engineProject(), nothing, () -> true).queued());
    }

    /** {@code fields} are names and values in turn. */
    ControlClient.Ack attempt(String action, String... fields) {
        ObjectNode command = Json.object().put("action", action);
        for (int i = 0; i < fields.length; i += 2) {
            command.put(fields[i], fields[i + 1]);
        }
        return ControlClient.send(engineProject(), command, () -> RunLock.held(engineProject()));
    }

    String send(String action, String... fields) {
        ControlClient.Ack ack = attempt(action, fields);
        assertThat(ack.ok()).as(ack.message()).isTrue();
        return ack.message();
    }

    void emit(String type, String payload) {
        EventLog.emit(engineProject(), type, SampleProject.json(payload), null);
    }

    private Project engineProject() {
        return new Project(p.directory, Map.of());
    }

    /** With single quotes for double ones. */
    void propose(String orders) {
        p.write(".noodle/orders-next.json", ("{'orders':[" + orders + "]}").replace('\'', '"'));
    }

    void edit(String path, String from, String to) {
        assertThat(p.read(path)).contains(from);
        p.write(path, p.read(path).replace(from, to));
    }

    void editTodos(String from, String to) {
        edit("brain/todos.md", from, to);
    }

    String todos() {
        return p.read("brain/todos.md");
    }

    JsonNode status() {
        return Json.parse(p.read(".noodle/status.json")).orElse(Json.object());
    }

    /** The entry with this id in one of the status's lists. */
    JsonNode listed(String list, String id) {
        return status().path(list)
                .valueStream()
                .filter(entry -> entry.path("id").asText().equals(id))
                .findFirst()
                .orElse(MissingNode.getInstance());
    }

    /** Waits until the order is in this state, with these words in its reason. */
    JsonNode becomes(String id, String state, String words) {
        AtomicReference<JsonNode> seen = new AtomicReference<>();
        try {
            p.until(id + " is " + state + ": " + words, () -> {
                seen.set(listed("orders", id));
                return seen.get().path("state").asText().equals(state)
                        && seen.get().path("reason").asText().contains(words);
            });
        } catch (AssertionError e) {
            throw new AssertionError(e.getMessage() + Json.line(status()), e);
        }
        return seen.get();
    }

    /** Waits until every order has ended and its worktree is removed. */
    void clearedAway() {
        p.until(
                "no order is left",
                () -> Folders.list(p.directory.resolve(".noodle/orders")).isEmpty());
    }

    void held(String todo, String words) {
        p.until(
                "todo " + todo + " is held: " + words,
                () -> listed("held", todo).path("reason").asText().contains(words));
    }

    List<String> warnings() {
        return Json.texts(status().path("warnings"));
    }

    void warned(String words) {
        p.until("the warning " + words, () -> warnings().stream().anyMatch(warning -> warning.contains(words)));
    }

    void logged(String words) {
        p.until("the line " + words, () -> p.log().contains(words));
    }

    /** Waits until this session has begun, and gives its prompt. */
    String began(String order, String skill, int call) {
        p.until(
                order + " has call " + call + " of " + skill,
                () -> Files.exists(p.control.resolve("calls/" + order + "." + skill + "." + call + "/pid")));
        return p.seen(order, skill, call, "prompt");
    }

    List<String> calls(String start) {
        return p.calls().stream().filter(call -> call.startsWith(start)).toList();
    }

    String protocol(String order, String file) {
        return p.read(ProtocolFileWriter.folder(order) + "/" + file + ".md");
    }
}
