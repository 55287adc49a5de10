package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.Tools;
import dev.noodle.e2e.TestProject;
import dev.noodle.files.Folders;
import org.approvaltests.Approvals;
import org.approvaltests.core.Options;
import org.approvaltests.reporters.QuietReporter;
import org.junit.jupiter.api.Test;

/** The commands with which a person steers orders. */
class SteeringIT extends Driven {
    @Test
    void inManualModeAPersonStartsSteersReviewsAndCancels() {
        p = project("1. [ ] Add a route #api\n\n   With `details`.\n2. [ ] Two\n3. [ ] Three, depends on #2\n", """
                echo "call $N" >>$ID.txt
                if [ $N = 1 ] && [ $ID = todo-1 ]; then signal working; await never; fi
                echo "Said in call $N"
                """)
                .set("mode", "\"manual\"")
                .skill("execute", "")
                .gate("test", "test -s README.md")
                .commit();
        start();
        assertThat(p.noodle(2, "run", "3").err()).contains("Todo 3 waits for #2.");
        assertThat(p.calls()).isEmpty();

        p.noodle("run", "1");
        p.signalled("working");
        assertThat(p.noodle("steer", "1", "Use", "port 80.").out()).isEqualTo("todo-1 has your message.\n");
        becomes("todo-1", "waiting", "ready for your review");
        assertThat(p.noodle("review").out()).contains("Add a route", "noodle review accept todo-1");
        assertThat(p.noodle("review", "diff", "1").out())
                .contains("+call 1\n+call 2")
                .doesNotContain(".protocols");
        Approvals.verify(
                p.prompt("todo-1", 2)
                        .replace(p.directory.toString(), "/project")
                        .replaceAll("\\p{XDigit}{40}", "BASE"),
                new Options(new QuietReporter()));

        String seen = listed("orders", "todo-1").path("patch").asText();
        p.noodle("review", "changes", "todo-1", "Name it /healthz.");
        assertThat(began("todo-1", "execute", 3)).contains("Name it /healthz.", "Use port 80.");
        becomes("todo-1", "waiting", "ready for your review");
        assertThat(attempt("accept", "order_id", "1", "value", seen).message())
                .contains("has changed since you saw it");
        p.environment.put("NOODLE_SESSION_ID", "an-agent");
        assertThat(p.noodle(2, "review", "accept", "1").err()).contains("is for a person");
        p.environment.remove("NOODLE_SESSION_ID");
        p.noodle("review", "accept", "1");
        p.landed("todo-1");
        assertThat(protocol("todo-1", "progress")).contains("Attempts used up: 0");
        assertThat(p.noodle("logs", "1").out()).containsSubsequence("== todo-1-", "Said in call 2", "Said in call 3");

        send("run", "order_id", "2");
        becomes("todo-2", "waiting", "ready for your review");
        p.noodle("review", "reject", "2");
        held("2", "has #hold; remove the tag, or type: noodle todo release 2");
        assertThat(p.noodle("retry", "2").out()).isEqualTo("todo-2 is back in line.\n");
        began("todo-2", "execute", 2);
        becomes("todo-2", "waiting", "ready for your review");
        assertThat(p.git("show", "noodle/todo-2:todo-2.txt")).isEqualTo("call 1\ncall 2");
    }

    @Test
    void aRetryWaitsForNoEditToSettleAndIsRefusedWhereTheBacklogCantBeEdited() {
        p = project(1, "[ $N = 1 ] && exit 1; work")
                .set("limits.attempts", "1")
                .set("brain.settle", "\"1h\"")
                .commit();
        start();
        logged("todo-1 failed");

        p.git("checkout", "-qb", "other");
        assertThat(p.noodle(2, "retry", "1").err()).contains("Your checkout is on the branch other");
        p.git("checkout", "-q", "main");
        send("retry", "order_id", "1");

        p.landed("todo-1");
    }

    @Test
    void aPauseLetsSessionsFinishAndLastsOverARestart() {
        p = project(3, "echo begun; await go; work; echo ended")
                .set("concurrency.max_concurrency", "1")
                .commit();
        Process loop = start();

        becomes("todo-2", "queued", "It is in line until a running session ends");
        Process follower = p.start("logs", "1", "-f");
        logged("begun");
        assertThat(p.noodle("run", "1").out()).isEqualTo("todo-1 is running already.\n");
        assertThat(p.noodle(2, "reset").err()).contains("already running");

        p.noodle("pause");
        p.signal("go");
        p.until("logs -f ends with its order", () -> !follower.isAlive());
        p.landed("todo-1");
        assertThat(p.log()).containsOnlyOnce("\nended\n");
        assertThat(p.end(loop, false)).isZero();
        assertThat(p.drain().err()).contains("The loop is paused");
        assertThat(p.calls()).hasSize(1);

        assertThat(p.noodle("cancel", "3").out()).contains("applies at its next start");
        p.noodle("resume");
        p.drain();
        assertThat(todos()).endsWith("2. [x] Task 2\n3. [ ] Task 3 #hold\n");
    }

    @Test
    void aCancelThatWasLeftWhileTheLoopWasStoppedComesBeforeTheLanding() {
        p = project(1, "work").commit().write("todo-1.txt", "mine\n");
        p.drain();
        becomes("todo-1", "waiting", "Landing would overwrite your uncommitted todo-1.txt");

        p.sh("rm todo-1.txt");
        // Much mail, so that a landing which did not wait for it would win.
        p.write(".noodle/control.ndjson", "{\"action\":\"set-max-concurrency\",\"value\":\"4\"}\n".repeat(20_000));
        send("cancel", "order_id", "1");
        p.drain();

        assertThat(p.landings()).isEmpty();
        assertThat(todos()).contains("#hold");
        assertThat(p.files("noodle/todo-1")).contains("todo-1.txt");
    }

    @Test
    void aDryRunShowsWhatWouldRunAndChangesNothing() {
        p = project("1. [ ] Fails #needs_plan\n2. [ ] Later, depends on #1\n", "exit 1")
                .set("limits.attempts", "1")
                .commit();
        p.drain(1);
        p.noodle("reset");
        assertThat(Folders.list(p.directory.resolve(".noodle")))
                .extracting(file -> file.getFileName().toString())
                .containsExactly(".gitignore");
        editTodos(" #failed", "");
        p.write("brain/todos.md", todos() + "- [ ] Bullet\n").skill("nightly", "schedule: every 1d");
        propose(
                "{'id':'lint','stages':[{'prompt':'a','group':1},{'do':'execute','group':1}]},{'id':'bad','stages':[]}");
        String fingerprint = "find . -type f -exec cksum {} + | sort; find . | sort";
        String before = p.sh(fingerprint);

        TestProject.Result result = p.noodle("start", "--dry-run");

        assertThat(result.out().replaceAll("\\s+", " "))
                .matches(
                        "plan-1 Fails plan, then plan-review lint lint task \\+ execute todo-3 Bullet execute nightly-\\S+ nightly \\(every 1d\\) nightly Todo 2 waits for #1 ");
        assertThat(result.err()).contains("order bad is refused");
        assertThat(p.sh(fingerprint)).isEqualTo(before);
        p.write(".noodle/orders-next.json", "{\"orders\": [],}");
        assertThat(p.noodle("start", "--dry-run").err()).contains("orders-next.json is not JSON");
    }

    @Test
    void onceSeesThroughWhatWasReadyAndNoMore() {
        p = project(
                        "1. [ ] One\n2. [ ] Two\n3. [ ] Three, depends on #1\n4. [ ] Small #needs_plan\n",
                        "if [ $SKILL = plan ]; then echo 'VERDICT: NO-PLAN'; else work; fi")
                .set("concurrency.max_concurrency", "1")
                .commit();

        TestProject.Result result = p.noodle("start", "--once");

        assertThat(p.landings()).containsExactlyInAnyOrder("todo-1", "todo-2", "plan-4");
        assertThat(result.out()).startsWith("3 landed, 0 failed.").contains("is for the next run");
        assertThat(result.out() + result.err()).doesNotContain("\033");
        assertThat(p.noodle("status").err()).isEmpty();
        editTodos("3. [ ]", "3. [x]");
        assertThat(p.noodle("status").err()).contains("brain/todos.md has changed since the loop stopped");
    }

    @Test
    void aTerminalGetsASummaryThatStaysAtTheBottomAndColourUnlessItIsRefused() {
        p = project("1. [ ] Ring \007\033[31m bells\n", "work").commit();
        p.environment.put("TERM", "xterm");
        String onTerminal =
                Tools.program("script") + " -qec '" + Tools.root().resolve("noodle") + " start --until-idle' /dev/null";

        String coloured = p.sh(onTerminal);
        p.write("brain/todos.md", todos() + "2. [ ] Two\n").environment.put("NO_COLOR", "1");
        String plain = p.sh(onTerminal);

        assertThat(coloured).contains("\033[32mtodo-1\033[0m landed").doesNotContain("\007", "\033[31m");
        assertThat(plain)
                .contains("todo-2 landed", "\r\033[K\033[?7l1 running. Today: $0.00, 0 tokens\033[?7h")
                .doesNotContainPattern("\033\\[\\d+m");
    }

    @Test
    void aDryRunRefusesTheProposalsThatTheLoopWould() {
        p = project("1. [ ] Big #needs_plan\n", "work").commit();
        propose("{'id':'1','stages':[{'do':'execute'}]}");
        assertThat(p.noodle("start", "--dry-run").out())
                .contains("plan-1", "plan, then plan-review")
                .doesNotContain("execute");
        assertThat(p.directory.resolve(".noodle/orders")).doesNotExist();
    }

    @Test
    void aCancelReachesAnOrderThatWaitsForAGateSlot() {
        p = project(2, "[ $ID = todo-2 ] && await gating; work").set("concurrency.max_concurrency", "1");
        p.gate("slow", ": >" + p.control + "/gating; while [ -d " + p.control + " ]; do sleep 0.05; done")
                .commit();
        start();
        becomes("todo-2", "running", "gates");
        send("cancel", "order_id", "2");
        p.until("todo 2 is put on hold", () -> todos().contains("#hold"));
        becomes("todo-1", "running", "gates");
    }
}
