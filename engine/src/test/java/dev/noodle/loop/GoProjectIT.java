package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.Json;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A project that was made for the Go Noodle, driven by lines appended to its control file. */
class GoProjectIT extends Driven {
    private int sent;

    /** Gives the answer as {@code status: message}. */
    private String line(String fields) {
        return line("c" + ++sent, fields);
    }

    private String line(String id, String fields) {
        int before = acks().size();
        p.sh("echo '" + ("{'id':'" + id + "'," + fields + "}").replace('\'', '"') + "' >>.noodle/control.ndjson");
        p.until("an answer to " + fields, () -> acks().size() > before);
        JsonNode ack = Json.parse(acks().get(before)).orElseThrow();
        assertThat(ack.path("id").asText()).isEqualTo(id);
        return ack.path("status").asText() + ": " + ack.path("message").asText();
    }

    private List<String> acks() {
        return p.read(".noodle/control-ack.ndjson")
                .lines()
                .filter(line -> line.endsWith("}"))
                .toList();
    }

    private void ok(String fields) {
        assertThat(line(fields)).startsWith("ok: ");
    }

    private String session(String order) {
        return becomes(order, "running", "")
                .path("stages")
                .findValuesAsText("session")
                .get(0);
    }

    @Test
    void everyControlActionWorksAndNoneDeletesWork() {
        p = project("", """
                echo $SKILL >>$ID.txt
                [ $ID$N = ticket1 ] && noodle event emit ticket_claim --session $NOODLE_SESSION_ID --payload '{"target":"claimed"}'
                signal $ID.$N
                case $ID in slow | ticket) await never ;; esac""");
        p.sh("rm -r brain");
        p.write("todos.md", "## Inbox\n\n1. [ ] Fix login #auth ~small\n2. [ ] Two\n")
                .write(".noodle.toml", """
                        mode = "supervised"
                        [routing.defaults]
                        provider = "claude"
                        model = "claude-opus-4-6"
                        [agents.claude]
                        command = ["sh", "%s/agent.sh"]
                        [pipeline]
                        stages = ["execute"]
                        [runtime.process]
                        max_concurrent = 2
                        [server]
                        enabled = false
                        """.formatted(p.control))
                .skill("execute", "name: execute\nschedule: When a todo is ready")
                .skill("quality", "schedule: After execute")
                .commit()
                .write(".noodle/state.json", "{\"schema_version\":1,\"generated_at\":\"2026-01-01T00:00:00Z\"}")
                .write(".noodle/status.json", "{\"loop_state\":\"idle\"}")
                .write(".noodle/control.ndjson", "{\"action\":\"drain\"}\nnot json\n{\"action\":\"explode\"}\n");
        start();
        assertThat(acks())
                .extracting(ack -> Json.parse(ack).orElseThrow().path("status").asText())
                .startsWith("ok", "error", "error");

        ok("'action':'set-max-concurrency','value':'1'");
        assertThat(line("'action':'set-max-concurrency','value':'none'"))
                .startsWith("error: The value must be a whole number");
        ok("'action':'enqueue','order_id':'extra','prompt':'First words'");
        ok("'action':'edit-item','order_id':'extra','prompt':'Second words','model':'small'");
        ok("'action':'reorder','order_id':'todo-2','value':'0'");
        assertThat(line("once", "'action':'resume'")).isEqualTo("ok: The loop goes on.");
        assertThat(line("once", "'action':'pause'")).isEqualTo("ok: It was carried out before.");
        Stream.of("todo-2", "extra", "todo-1").forEach(id -> becomes(id, "waiting", "review"));
        assertThat(p.calls()).containsExactly("todo-2 execute", "extra execute", "todo-1 execute");
        assertThat(p.prompt("extra", 1)).contains("Second words");
        assertThat(p.seen("extra", "execute", 1, "env")).contains("NOODLE_MODEL=small\n");
        assertThat(p.read(".noodle/orders.json"))
                .contains("\"id\":\"extra\"", "\"task_key\":\"execute\"", "\"status\":\"completed\"");

        ok("'action':'add-stage','order_id':'extra','task_key':'quality'");
        began("extra", "quality", 1);
        ok("'action':'request-changes','order_id':'1','prompt':'Once more'");
        assertThat(began("todo-1", "execute", 2)).contains("Once more");
        ok("'action':'reject','order_id':'todo-2'");
        Stream.of("extra", "todo-1").forEach(id -> becomes(id, "waiting", "review"));
        ok("'action':'merge','order_id':'todo-1'");
        p.landed("todo-1");
        ok("'action':'park-review','order_id':'extra','prompt':'Ask legal'");
        ok("'action':'mode','value':'auto'");
        becomes("extra", "waiting", "Ask legal");
        ok("'action':'skip','order_id':'extra'");
        logged("extra cancelled");
        ok("'action':'requeue','order_id':'extra'");
        p.landed("extra");
        assertThat(p.read("todos.md")).endsWith("1. [x] Fix login #auth ~small\n2. [ ] Two #hold\n");
        assertThat(p.files("noodle/todo-2")).contains("todo-2.txt");

        ok("'action':'enqueue','order_id':'slow','prompt':'Take long'");
        p.signalled("slow.1");
        ok("'action':'steer','target':'" + session("slow") + "','prompt':'Hurry'");
        p.signalled("slow.2");
        assertThat(p.prompt("slow", 2)).contains("Hurry");
        ok("'action':'stop','name':'slow'");
        becomes("slow", "waiting", "A person stopped its session.");
        ok("'action':'merge','order_id':'slow'");
        p.signalled("slow.3");
        ok("'action':'kill','name':'" + session("slow") + "'");
        becomes("slow", "waiting", "A person stopped its session.");
        ok("'action':'merge','order_id':'slow'");
        p.signalled("slow.4");
        ok("'action':'advance','order_id':'slow'");
        p.landed("slow");
        assertThat(p.read("slow.txt").lines()).hasSize(4);

        ok("'action':'set-max-concurrency','value':'4'");
        ok("'action':'enqueue','order_id':'ticket','prompt':'Claim it'");
        p.signalled("ticket.1");
        ok("'action':'pause'");
        ok("'action':'enqueue','order_id':'claimed','prompt':'Wait'");
        p.until(
                "the claim is heard",
                () -> !p.sh("cat .noodle/sessions/ticket-*/events.heard || true")
                        .isEmpty());
        ok("'action':'resume'");
        becomes("claimed", "queued", "has claimed it");
        ok("'action':'stop-all'");
        p.landed("claimed");
        becomes("ticket", "waiting", "A person stopped its session.");
        assertThat(p.read(".noodle/loop-events.ndjson"))
                .contains("stage.completed", "worktree.merged", "order.completed", "order.dropped", "order.requeued");
    }
}
