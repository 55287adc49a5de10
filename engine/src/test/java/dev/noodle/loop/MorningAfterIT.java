package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.AtomicFiles;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** What a person does with the night's outcome, beside a running loop. */
class MorningAfterIT extends Driven {
    @Test
    void aLandingIsTracedRevertedAndRedoneWithTheReason() {
        p = project("1. [ ] Task 1\n2. [ ] Task 2, depends on #1\n", "work")
                .gate("needed", "test ! -e todo-2.txt || test -e todo-1.txt")
                .commit();
        start();
        p.landed("todo-2");
        assertThat(p.json("bisect", "test -e todo-1.txt && test ! -e todo-2.txt")
                        .path("order")
                        .asText())
                .isEqualTo("todo-2");
        assertThat(p.noodle("review", "diff", "1").out()).contains("+todo-1").doesNotContain("brain/", ".protocols");

        send("revert", "order_id", "1");
        warned("noodle revert --agent todo-1");
        send("revert", "order_id", "2", "prompt", "It broke checkout.");
        held("2", "#hold");
        assertThat(p.noodle("revert", "1").out()).contains("Todo 1 is open again");
        held("1", "#hold");
        assertThat(p.files("main")).doesNotContain("todo-1.txt", "todo-2.txt");
        assertThat(p.noodle("show", "2").out())
                .contains("todo-2 (reverted)", "todo-2.txt  +1 -0", "It broke checkout.");
        assertThat(p.calls()).hasSize(2);

        send("retry", "order_id", "1", "prompt", "Keep it small.");
        send("retry", "order_id", "2");
        p.until("both land again", () -> p.landings().size() == 4);
        assertThat(p.prompt("todo-1", 2)).contains("Keep it small.").doesNotContain("It broke checkout.");
        assertThat(p.prompt("todo-2", 2)).contains("It broke checkout.");
    }

    @Test
    void failuresAndReviewsAreReadDismissedRejectedRetriedAndTakenOver() {
        p = project(2, """
                if [ $SKILL = verify ]; then echo 'Check the colours by eye.'; echo 'VERDICT: PASS'
                elif [ $ID = todo-1 ] && ! grep -q 'port 80' $CALL/prompt; then work bad.txt
                else rm -f bad.txt; work; fi""")
                .set("mode", "'supervised'")
                .set("pipeline.stages", "['execute', 'verify']")
                .set("limits.attempts", "1")
                .gate("test", "test ! -e bad.txt || { echo 'FAILED the port test'; echo 'It was closed.'; exit 1; }")
                .commit();
        start();
        becomes("todo-2", "waiting", "review");
        p.until("the failure is recorded", () -> p.log().contains("todo-1 failed") && todos().contains("#failed"));
        assertThat(p.noodle("report").out())
                .containsSubsequence(
                        "Failed (1)", "FAILED the port test", "Waiting for you (1)", "todo-2  review: Task 2");
        assertThat(p.noodle("show", "1").out()).contains("It was closed.");
        assertThat(p.noodle("review").out()).contains("1 file, +1 -0: todo-2.txt", "Check the colours by eye.");

        assertThat(attempt("dismiss", "order_id", "2").message()).contains("only a failed or blocked order");
        send("dismiss", "order_id", "1");
        held("1", "has #hold");
        assertThat(todos()).doesNotContain("#failed");
        assertThat(listed("kept", "todo-1").path("reason").asText()).startsWith("A person dismissed it.");
        send("retry", "order_id", "1", "prompt", "Use port 80.");
        becomes("todo-1", "waiting", "review");

        Path shell = p.control.resolve("shell");
        p.sh("printf '#!/bin/sh\\necho $$ >>mine.txt\\n' >" + shell + "; chmod +x " + shell);
        p.environment.put("SHELL", shell.toString());
        assertThat(p.noodle("open", "1").err()).contains("noodle review accept todo-1");

        p.noodle("review", "reject", "2", "Too", "garish.");
        held("2", "has #hold");
        assertThat(listed("kept", "todo-2").path("reason").asText()).isEqualTo("A person rejected it: Too garish.");

        assertThat(p.noodle(2, "open", "2", "--agent").err()).contains("no conversation to resume");
        p.noodle("open", "2");
        assertThat(p.files("noodle/todo-2")).contains("mine.txt");
        send("retry", "order_id", "2");
        assertThat(began("todo-2", "execute", 2)).contains("Too garish.");
    }

    @Test
    void oneAcceptLandsWhatWasChangedByHandOnceItHasPassedTheGates() {
        p = project(2, "work");
        Path gated = p.control.resolve("gated");
        Path go = p.control.resolve("go");
        p.set("mode", "'supervised'")
                .set("pipeline.stages", "['execute']")
                .gate(
                        "test",
                        "test ! -e mine.txt || { touch " + gated + "; until test -e " + go + "; do sleep 0.1; done; }")
                .commit();
        Process loop = start();
        String old = becomes("todo-1", "waiting", "review").path("patch").asText();
        becomes("todo-2", "waiting", "review");
        Path shell = p.control.resolve("shell");
        p.sh("printf '#!/bin/sh\\necho mine >mine.txt; git add .; git commit -qm mine\\n' >" + shell + "; chmod +x "
                + shell);
        p.environment.put("SHELL", shell.toString());

        p.noodle("open", "1");
        assertThat(attempt("accept", "order_id", "1", "value", old).message()).contains("has changed since you saw it");
        p.until("the gate runs on the change", () -> gated.toFile().exists());
        p.noodle("review", "accept", "1");
        assertThat(p.landings()).isEmpty();
        AtomicFiles.write(go, "");
        p.until("it lands", () -> p.landings().size() == 1);
        assertThat(p.files("main")).contains("todo-1.txt", "mine.txt");

        loop.destroy();
        p.until("the loop has stopped", () -> !loop.isAlive());
        p.sh("sed -i s/mine/more/g " + shell);
        p.noodle("open", "2");
        p.noodle("review", "accept", "2");
        start();
        p.until("it lands at the next start", () -> p.landings().size() == 2);
        assertThat(p.files("main")).contains("todo-2.txt", "more.txt");
        assertThat(p.calls()).hasSize(2);
    }

    @Test
    void aRunningOrderIsHeldWhileItsConversationIsTakenOver() {
        p = project(1, "");
        Path claude = p.control.resolve("claude");
        AtomicFiles.write(claude, """
                #!/bin/sh
                case $1 in
                --version) echo 2.1.0 ;;
                --resume) echo "$2" >resumed.txt ;;
                *) echo '{"type":"system","subtype":"init","session_id":"talk-1"}'
                   echo '{"type":"assistant","session_id":"talk-1","message":{"id":"m","content":[{"type":"text","text":"At work."}]}}'
                   sleep 100 ;;
                esac
                """);
        assertThat(claude.toFile().setExecutable(true)).isTrue();
        p.set("routing.defaults.provider", "'claude'")
                .set("agents.claude.path", "'" + claude + "'")
                .commit();
        start();
        becomes("todo-1", "running", "At work.");

        assertThat(p.noodle("open", "1", "--agent").err()).contains("noodle review accept todo-1");

        becomes("todo-1", "waiting", "taken it over");
        assertThat(p.git("show", "noodle/todo-1:resumed.txt")).isEqualTo("talk-1");
    }
}
