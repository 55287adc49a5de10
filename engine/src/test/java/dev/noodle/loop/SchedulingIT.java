package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.Json;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Orders that come from an agent, a file or a trigger. */
class SchedulingIT extends Driven {
    /** The scheduler keeps each mise. {@code propose ORDERS} writes its answer. */
    private static String scheduler(String script) {
        return """
                propose() { echo "{'orders':[$1]}" | tr "'" '"' >.noodle/draft && mv .noodle/draft .noodle/orders-next.json; }
                if [ $SKILL = schedule ]; then cp .noodle/mise.json "$CALL/mise"
                """ + script + "\nexit; fi\n";
    }

    private JsonNode mise(int run) {
        return Json.parse(p.seen("schedule", "schedule", run, "mise")).orElseThrow();
    }

    private void scheduled(int runs) {
        p.until(
                runs + " runs of the scheduler",
                () -> p.log().split("The scheduling agent finished", -1).length > runs);
        sync();
    }

    @Test
    void theAgentRunsOnlyForNewsAndIsAdoptedAfterACrash() {
        p = project(2, scheduler("""
                case $N in
                  1) await first; propose "{'id':'todo-2','rationale':'It is urgent','stages':[{'do':'execute'}]},{'id':'1','stages':[{'do':'typo'}]}" ;;
                  3) propose "{'id':'2','stages':[{'do':'execute'}]}" ;;
                esac""") + "await go; work")
                .skill("schedule", "")
                .set("concurrency.max_concurrency", "1")
                .commit();
        Process loop = start();
        began("schedule", "schedule", 1);
        assertThat(status().path("summary").asText()).isEqualTo("The scheduling agent is running.");
        p.end(loop, true);
        start();
        p.signal("first");

        assertThat(began("todo-2", "execute", 1)).contains("It is urgent", "Task 2");
        scheduled(2);
        assertThat(p.seen("schedule", "schedule", 1, "env")).contains("PWD=" + p.directory + "\n");
        assertThat(mise(2).at("/warnings/0").asText()).contains("order 1 is refused: there is no skill typo");
        assertThat(mise(2).at("/resources/available").asInt())
                .as("it needs no slot")
                .isZero();
        held("1", "waits for the scheduling agent");

        p.sh(
                "cd brain; mv todos.md x; cp x todos.md; rm x; cd ../.agents/skills/schedule; mv SKILL.md x; sleep 0.1; mv x SKILL.md");
        sync();
        emit("ci.failed", "{'run':7}");
        scheduled(3);
        assertThat(mise(3).path("recent_events")
                        .valueStream()
                        .filter(event -> event.path("type").asText().equals("ci.failed")))
                .singleElement()
                .satisfies(event -> assertThat(event.at("/payload/run").asInt()).isEqualTo(7));
        p.signal("go");
        p.landed("todo-2");
        scheduled(4);

        assertThat(mise(4).path("recent_events").findValuesAsText("type"))
                .contains("order.completed")
                .doesNotContain("ci.failed");
        assertThat(mise(4).at("/recent_history/0/order_id").asText()).isEqualTo("todo-2");
        assertThat(calls("schedule")).hasSize(4);
        assertThat(calls("todo")).containsExactly("todo-2 execute");
    }

    @Test
    void anAgentThatFeedsItselfStopsAtTenRunsUntilAPersonEditsTheBacklog() {
        p = project(1, scheduler("[ $N -gt 10 ] || echo \"<!-- run $N -->\" >>brain/todos.md"))
                .skill("schedule", "")
                .commit();

        assertThat(p.drain().err()).contains("ran 10 times in a row");
        p.drain();
        assertThat(p.calls()).as("a restart is no news").hasSize(10);

        p.write("brain/todos.md", todos() + "\n2. [ ] Typed while it was stopped\n");
        p.drain();
        assertThat(p.calls()).hasSize(11);
    }

    @Test
    void aLandingLiftsTheBoundEvenIfItComesWhileTheAgentRuns() {
        p = project(1, scheduler("""
                [ $N -ge 11 ] || echo "<!-- run $N -->" >>brain/todos.md
                [ $N = 2 ] || exit 0
                propose "{'id':'1','stages':[{'do':'execute'}]}"
                until grep -qF '[x]' brain/todos.md; do sleep 0.05; done""") + "work").skill("schedule", "").commit();

        assertThat(p.drain().err()).doesNotContain("times in a row");
        assertThat(calls("schedule")).hasSize(11);
    }

    @Test
    void anEventThatCannotBeSavedStillFiresAndHoldsUpNothing() {
        p = project(1, "await go; work")
                .skill("after", "schedule: on order.completed")
                .commit();
        start();
        p.sh("rm .noodle/triggers.json; mkdir -p .noodle/triggers.json/in-the-way");

        p.signal("go");

        warned("could not write");
        p.until(
                "both land and are cleared away",
                () -> p.landings().size() == 2
                        && p.git("branch", "--list", "noodle/*").isEmpty());
    }

    @Test
    void aFailingAgentIsTriedAFewTimesAndLosesNothingThatItWasTold() {
        p = project(
                        1,
                        scheduler(
                                        "grep -q mended \"$CALL/prompt\" && noodle event emit planned || { echo 'No such model' >&2; exit 1; }")
                                + "true")
                .skill("schedule", "")
                .skill("report", "schedule: on planned")
                .set("limits.attempts", "2")
                .commit();
        emit("ci.failed", "{}");
        send("steer", "target", "schedule", "prompt", "Docs first.");

        assertThat(p.drain(1).err()).contains("failed 2 times in a row", "No such model");
        assertThat(p.calls()).hasSize(2);
        assertThat(p.seen("schedule", "schedule", 2, "prompt")).contains("Docs first.");
        assertThat(mise(2).path("recent_events").findValuesAsText("type")).contains("ci.failed");

        start();
        warned("failed 2 times in a row");
        p.write(".agents/skills/schedule/SKILL.md", "Now mended.");
        p.until("its own event fires a trigger", () -> !calls("report-").isEmpty());
    }

    @Test
    void aGroupRunsAtOnceAndAProposalIsNeverLiveTwice() {
        p = project(0, """
                case $SKILL in
                  left) signal left; await right; work left.txt ;;
                  right) signal right; await left; work right.txt ;;
                  join) cat left.txt right.txt >both.txt ;;
                  '') [ $ID = tidy ] || await go; work ;;
                esac""")
                .skill("left", "")
                .skill("right", "")
                .skill("join", "")
                .commit();
        start();
        p.write(".noodle/orders-next.json", "{\"orders\": [{\"id\": ");
        warned("is kept as orders-next.json.bad");

        String tidy = "{'id':'tidy','stages':[{'prompt':'Tidy up'}]}";
        propose("{'id':'pair','stages':[{'do':'left','group':1},{'skill':'right','group':1},{'task_key':'join'}]},"
                + tidy);
        p.landed("pair");
        p.landed("tidy");
        assertThat(p.read("both.txt")).isEqualTo("pair\npair\n");
        clearedAway();
        sync();
        assertThat(warnings()).isEmpty();

        propose(tidy);
        began("tidy-2", "", 1);
        propose(tidy);
        sync();
        assertThat(status().path("orders").findValuesAsText("id")).containsExactly("tidy-2");
    }

    @Test
    void triggersFireOneAtATimeAndNeverEachOther() {
        p = project(1, """
                case $SKILL in
                  execute) noodle event emit deployed --payload '{"to":"staging"}'; work ;;
                  smoke) await go ;;
                  after) work ;;
                esac""")
                .skill("smoke", "schedule: on deployed")
                .skill("after", "schedule: on order.completed")
                .skill("hourly", "schedule: every 1h")
                .skill("prose", "schedule: When it seems wise")
                .commit();
        Process loop = start();
        p.landed("todo-1");
        p.until("smoke runs", () -> calls("smoke-").size() == 1);
        emit("deployed", "{'to':'eu'}");
        emit("deployed", "{'to':'us'}");
        sync();
        assertThat(calls("smoke-")).hasSize(1);
        p.signal("go");
        p.until(
                "the triggers are through",
                () -> calls("smoke-").size() == 2 && p.landings().size() == 2);
        clearedAway();
        p.end(loop, false);
        p.drain();

        List<String> prompts = calls("smoke-").stream()
                .map(call -> p.seen(call.split(" ", 2)[0], "smoke", 1, "prompt"))
                .toList();
        assertThat(prompts.get(0)).contains("{\"to\":\"staging\"}");
        assertThat(prompts.get(1)).contains("\"eu\"", "\"us\"").doesNotContain("staging");
        assertThat(p.calls())
                .extracting(call -> call.split(" ", 2)[1])
                .containsExactlyInAnyOrder("execute", "smoke", "smoke", "after", "hourly");
        assertThat(p.git("log", "--format=%s")).doesNotContain("hourly", "smoke");
        assertThat(p.git("branch", "--list", "noodle/*")).isEmpty();
    }
}
