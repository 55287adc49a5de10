package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.config.Config;
import dev.noodle.orders.Task;
import org.junit.jupiter.api.Test;

/** Work is checked by someone else. */
class VerdictsIT extends Driven {
    @Test
    void gatesAndVerdictsSendWorkBackAndQuestionsWaitForAPerson() {
        p = project("1. [ ] Flaky\n2. [ ] Faulted\n3. [ ] Asks\n4. [ ] Reports\n5. [ ] Idle\n", """
                case $ID.$SKILL.$N in
                  todo-2.execute.*) echo $N >two.txt ;;
                  todo-2.verify.1) echo hack >README.md; printf 'No test.\\n\\n## Verdict: **FAIL**\\n' ;;
                  todo-2.verify.2) echo 'VERDICT: SPLENDID' ;;
                  todo-3.execute.1) work; noodle event emit stage_message --payload '{"message":"Tabs or spaces?"}' ;;
                  todo-4.execute.1) work; noodle event emit stage_message --payload '{"message":"Fine","blocking":false}' ;;
                  todo-5.*) echo 'It is so already.' ;;
                  *.verify.*) echo '_VERDICT: approved_' ;;
                  *) work || true ;;
                esac""")
                .set("pipeline.stages", "[\"execute\", \"verify\"]")
                .gate("test", "[ $NOODLE_ORDER_ID != todo-1 ] || ! mkdir $CTL/flaked")
                .commit();

        p.drain();

        assertThat(p.landings()).containsExactlyInAnyOrder("todo-1", "todo-2", "todo-4");
        assertThat(protocol("todo-1", "verification")).contains("passed, flaky: it failed on the same tree");
        assertThat(p.prompt("todo-2", 2)).contains("No test.");
        assertThat(p.prompt("todo-2", 3)).contains("gave no verdict");
        assertThat(protocol("todo-2", "verification"))
                .containsSubsequence(
                        "round 1, by script: FAIL",
                        "round 2, by script: missing",
                        "round 3, by script: PASS",
                        "changed README.md");
        assertThat(p.read("README.md")).startsWith("one");
        assertThat(p.git("show", p.git("for-each-ref", "--format=%(refname)", "refs/noodle/set-aside") + ":README.md"))
                .isEqualTo("hack");
        assertThat(calls("todo-5")).containsExactly("todo-5 execute");
        held("5", "The order changed nothing. It is so already.");
        assertThat(becomes("todo-3", "waiting", "Tabs or spaces?").path("next").asText())
                .contains("noodle review changes todo-3");

        send("request-changes", "order_id", "3", "prompt", "Spaces.");
        p.drain();
        assertThat(p.prompt("todo-3", 2)).contains("Spaces.");
        assertThat(p.landings()).endsWith("todo-3");
    }

    @Test
    void aPanelGrowsWithTheChangeAndItsLeadHearsEveryReviewer() {
        p = project("1. [ ] Small\n2. [ ] Large\n", """
                case $ID.$SKILL.${NOODLE_LENS:-} in
                  todo-1.execute.) echo $N >small.txt ;;
                  todo-2.execute.) seq 201 >large.txt ;;
                  *.skeptic) [ $ID = todo-2 ] && await architect; echo 'Off by one.' ;;
                  *.architect) signal architect; echo 'Out of memory' >&2; exit 1 ;;
                  *.minimalist) ;;
                  *) [ $ID$N = todo-12 ] && printf 'Accepted: off by one.\\nVERDICT: FAIL\\n' || echo 'VERDICT: PASS' ;;
                esac""")
                .set("pipeline.stages", "[\"execute\", \"adversarial-review\"]")
                .write("brain/principles.md", "# Principles\n\n- Boring is good.\n");
        // The panel takes any provider that is installed, so each of them must be the script.
        Config.BUILT_IN_PROVIDERS.forEach(name -> p.set("agents." + name + ".command", "[\"sh\", \"$CTL/agent.sh\"]"));
        p.commit().drain();

        assertThat(calls("todo-1"))
                .extracting(call -> call.replaceFirst(".* ", ""))
                .containsExactly(
                        "execute", "skeptic", "adversarial-review", "execute", "skeptic", "adversarial-review");
        assertThat(p.prompt("todo-1", 2)).contains("Accepted: off by one.");
        assertThat(p.seen("todo-2", Task.PANEL, 1, "prompt")).contains("2. [ ] Large", "+201", "Boring is good.");
        assertThat(p.seen("todo-2", Task.PANEL, 4, "prompt"))
                .contains(
                        "You are the lead.",
                        "Off by one.",
                        "architect reviewer gave no review",
                        "minimalist reviewer gave no review");
        assertThat(protocol("todo-2", "verification"))
                .contains("by claude: PASS", "architect reviewer gave no review", "minimalist reviewer gave no review");
        assertThat(p.landings()).hasSize(2);
    }
}
