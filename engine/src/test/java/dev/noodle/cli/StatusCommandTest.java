package dev.noodle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.Tools;
import dev.noodle.e2e.TestProject;
import dev.noodle.files.Json;
import java.util.List;
import java.util.Map;
import org.approvaltests.Approvals;
import org.junit.jupiter.api.Test;

class StatusCommandTest extends InProcess {
    private static final String BUSY = """
            {"format": 1, "running": true, "mode": "supervised", "summary": "1 running, 1 waiting, 1 failed.", "target": "main",
             "today": {"usd": 1.5, "tokens": 900}, "warnings": ["A skill has no description."],
             "orders": [
              {"id": "todo-1", "todo": "1", "created": "", "state": "waiting", "reviewable": true, "title": "Search",
               "reason": "It waits for your review.",
               "next": "Read it with `noodle review diff todo-1`, then `noodle review accept todo-1`."},
              {"id": "todo-2", "todo": "2", "created": "", "state": "failed", "title": "Export", "reason": "A gate failed."},
              {"id": "todo-3", "todo": "3", "created": "", "state": "running", "title": "Refunds", "reason": "execute"}],
             "held": [
              {"id": "2", "title": "Export", "reason": "has #failed; remove the tag, or type: noodle retry 2"},
              {"id": "4", "title": "Gift cards", "reason": "links the plan gifts, which does not exist"},
              {"id": "5", "title": "Dark mode", "reason": "has #hold; remove the tag, or type: noodle todo release 5"}]}
            """;

    @Test
    void aStoppedLoopsStatusOwnsUpToCommandsThatItHasNotHeard() {
        TestProject p = bare(TestProject.todos(1));
        assertThat(run(p, 0, "status").out()).doesNotContain("left for");
        run(p, 0, "cancel", "1");
        run(p, 0, "pause");
        assertThat(run(p, 0, "status").out()).contains("2 commands left for the next start");
    }

    @Test
    void anOrderThatWasAcceptedWhileTheLoopWasStoppedIsNotOfferedAgain() {
        TestProject p = bare("").write(".noodle/status.json", BUSY.replace("\"running\": true", "\"running\": false"));
        assertThat(run(p, 2, "review", "accept", "99", "1").out()).startsWith("Your \"accept\" of todo-1 is noted.");
        for (String command : List.of("status", "review")) {
            assertThat(run(p, 0, command).out())
                    .contains("Your \"accept\" applies at the next start.")
                    .doesNotContain("noodle review accept todo-1");
        }
    }

    @Test
    void withoutALoopOnlyASessionThatLivesOnIsSaidToRun() throws Exception {
        TestProject p = bare("").write(".noodle/status.json", """
                {"format": 1, "running": false, "orders": [
                 {"id": "lives", "created": "", "state": "running", "stages": [{"label": "execute", "session": "a"}]},
                 {"id": "ended", "created": "", "state": "running", "stages": [{"label": "execute", "session": "b"}]},
                 {"id": "died", "created": "", "state": "running", "stages": [{"label": "verify", "session": "c"}]},
                 {"id": "gated", "created": "", "state": "running", "stages": [{"label": "execute"}]},
                 {"id": "queued", "created": "", "state": "landing"}]}""");
        ProcessBuilder builder = new ProcessBuilder("cat");
        builder.environment().put("NOODLE_JOB", "a1");
        Process job = builder.start();
        try {
            p.write(".noodle/sessions/a/job.process.a1/started", job.pid() + "\n")
                    .write(".noodle/sessions/b/job.process.b1/exit", "0\n")
                    .write(".noodle/sessions/c/job.process.c1/started", "999999999\n");
            assertThat(run(p, 0, "status").out().replaceAll("\\s+", " "))
                    .contains(
                            "lives running Its session (execute) has outlived the loop.",
                            "ended interrupted Its session (execute) has ended.",
                            "died interrupted Its session (verify) has ended.",
                            "gated interrupted Its gates run again at the next start.",
                            "queued interrupted It goes back into the merge queue at the next start.");
            assertThat(Json.parse(run(p, 0, "status", "--json").out())
                            .orElseThrow()
                            .path("orders"))
                    .extracting(order -> order.path("state").asText() + " "
                            + order.path("interrupted").asBoolean())
                    .containsExactly("running false", "running true", "running true", "running true", "landing true");
        } finally {
            job.destroy();
        }
    }

    @Test
    void whatNeedsAPersonIsLastOnTheScreen() {
        ObjectNode status = (ObjectNode) Json.parse(BUSY).orElseThrow();
        status.withArray("orders")
                .add(Json.parse(Json.line(status.path("orders").get(0)).replace("todo-1", "todo-6"))
                        .orElseThrow());
        for (int id = 10; id < 20; id++) {
            status.withArray("orders")
                    .addObject()
                    .put("id", "todo-" + id)
                    .put("state", "queued")
                    .put("title", "Task " + id)
                    .put("reason", "It is in line.");
        }
        Approvals.verify(screen(Tools.root(), Map.of(), shell -> StatusText.all(shell, status)));
    }

    @Test
    void aSlipOfTheFingerGetsEveryNearCommand() {
        assertThat(run(bare(""), 2, "stauts").err()).containsPattern("Did you mean .*status");
    }
}
