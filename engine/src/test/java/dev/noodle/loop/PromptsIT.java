package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.orders.Task;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the bundled skills' sessions are told, and that it is what the last ones knew. */
class PromptsIT extends Driven {
    private static final String STAGES = "pipeline.stages";

    @Test
    void eachSessionIsToldWhatItCanUseAndNoMore() {
        p = project(1, """
                        case $SKILL.$N in
                          execute.1) echo 'Tried regex in vain.' >>$NOODLE_PROTOCOL_DIR/progress.md; work; echo 'Trust me.';;
                          execute.2) work more.txt;;
                          verify.1) echo Checked. >>$NOODLE_PROTOCOL_DIR/verification.md; printf 'Empty input crashes.\\nVERDICT: FAIL\\n';;
                          reflect.*) grep -o 'git diff .*' $CALL/prompt | tail -1 | sh >$CTL/diff;;
                          *) echo 'VERDICT: PASS';;
                        esac""")
                .set(STAGES, "[\"execute\", \"verify\", \"adversarial-review\"]")
                .set("worktree.setup", "\"true setting up\"")
                .gate("test", "true")
                .write("brain/principles.md", "Boring is good.\n");
        p.noodle("skills", "add", "reflect");
        p.commit().drain();

        assertThat(p.prompt("todo-1", 1))
                .contains(
                        "Boring is good.",
                        "true setting up",
                        "must pass the gate test",
                        "ticks the todo",
                        "Notes of your own")
                .doesNotContain("earlier sessions left", "git diff");
        assertThat(p.prompt("todo-1", 2))
                .containsSubsequence("Trust me.", "left in progress.md", "Tried regex in vain.");
        assertThat(p.seen("todo-1", "verify", 1, "prompt"))
                .contains("has passed the gate test", "HEAD -- . ':!.protocols'")
                .doesNotContain(
                        "Trust me.", "Tried regex", "This is a later round", "ticks the todo", "Notes of your own");
        assertThat(p.seen("todo-1", "verify", 2, "prompt"))
                .containsSubsequence("This is a later round", "Empty input crashes.");
        assertThat(p.seen("todo-1", Task.PANEL, 1, "prompt"))
                .contains("## As a reviewer", "## The verdict")
                .doesNotContain("## As the lead");
        assertThat(p.seen("todo-1", Task.PANEL, 2, "prompt"))
                .contains("## As the lead")
                .doesNotContain("## As a reviewer");
        assertThat(protocol("todo-1", "verification")).contains("Checked.");
        assertThat(p.git("log", "--format=%s"))
                .as("a reviewer's notes need no alarm")
                .doesNotContain("without hooks");
        String reflection = calls("reflect").get(0).split(" ", 2)[0];
        assertThat(p.seen(reflection, "reflect", 1, "prompt"))
                .contains("reflect (on order.completed) for todo-1")
                .doesNotContain("must pass the gate", "ticks the todo");
        assertThat(p.read("../control/diff")).contains("+++ b/more.txt").doesNotContain(".protocols");
    }

    @Test
    void anAnswerComesWithItsQuestionsAndAProposedTodoWaitsForItsOrder() {
        p = project(1, """
                        case $SKILL.$N in
                          execute.1) noodle ask "Trim the user's input?"; printf -- '- Or "refuse"\\n- it?' | noodle ask
                                     noodle ask </dev/null 2>$CTL/empty; noodle todo add 'Follow up #hold';;
                          execute.2) work;;
                          verify.1) printf 'Which locale?\\nVERDICT: NEEDS-CLARIFICATION\\n';;
                          *) echo 'VERDICT: PASS';;
                        esac""")
                .set(STAGES, "[\"execute\", \"verify\", \"check\"]")
                .skill("check", "read-only: true")
                .commit();
        p.drain();
        assertThat(todos()).doesNotContain("Follow up");
        assertThat(p.noodle(2, "ask", "Why?").err()).contains("for the sessions of an order");
        p.noodle("review", "changes", "1", "The first.");
        p.drain();
        p.accept("todo-1");
        p.drain();

        String[] exchange = {"Trim the user's input?", "- Or \"refuse\"\n- it?", "The first."};
        assertThat(List.of(
                        p.prompt("todo-1", 2), p.seen("todo-1", "verify", 1, "prompt"), protocol("todo-1", "progress")))
                .allSatisfy(
                        text -> assertThat(text).containsSubsequence(exchange).containsOnlyOnce(exchange[0]));
        assertThat(p.seen("todo-1", "check", 1, "prompt")).containsSubsequence("Which locale?", "let it go on");
        assertThat(p.read("../control/empty")).contains("The question is empty");
        assertThat(todos()).contains("2. [ ] Follow up #hold");
    }

    @Test
    void parallelPhasesKeepTheirNotesApartAndLaterOnesReadThem() {
        p = project("1. [ ] Follow [[plans/p]]\n", """
                        printf 'Steps:\\n1. Step %s.\\n\\nOut of scope:\\n- Limit %s\\n' $NOODLE_PHASE $NOODLE_PHASE >>$NOODLE_PROTOCOL_DIR/plan.md
                        work $NOODLE_PHASE.txt; echo "Word from $NOODLE_PHASE."
                        """)
                .write("brain/plans/p.md", """
                        ---
                        status: ready
                        ---
                        # P
                        ## Phase 1: A
                        <!-- wave: 1 | files: [1.txt] -->
                        ## Phase 2: B
                        <!-- wave: 1 | files: [2.txt] -->
                        ## Phase 3: C
                        <!-- wave: 2 | depends_on: [1, 2] | files: [3.txt] -->
                        """)
                .commit();

        p.drain();

        for (int phase : new int[] {1, 2}) {
            String notes = "# Notes of execute phase %d\n\nSteps:\n1. Step %<d.\n\nOut of scope:\n- Limit %<d\n"
                    .formatted(phase);
            assertThat(protocol("todo-1", "plan")).contains(notes);
            assertThat(protocol("todo-1", "handoff"))
                    .contains("## From execute phase %d\n\n```\nWord from %<d.".formatted(phase));
            assertThat(p.prompt("todo-1", 3)).contains("Word from " + phase + ".", notes);
        }
    }

    @Test
    void aConflictNamesTheOtherOrderAndARevertItsReason() {
        p = project(2, """
                        [ $ID.$N = todo-1.1 ] && await began
                        [ $ID.$N = todo-2.1 ] && { signal began; until git log main | grep -q 'Noodle-Order: todo-1'; do sleep 0.1; done; }
                        echo $ID.$N >README.md; save""").commit();
        p.drain();
        String landing = p.git("rev-parse", "HEAD");
        p.sh(
                "git revert -n -m 1 HEAD; git commit -qm \"Revert: it broke the shop\" -m \"This reverts commit $(git rev-parse HEAD).\"");
        p.drain();
        assertThat(calls("todo-2")).hasSize(2);
        p.write("brain/todos.md", todos().replace(" #hold", "")).drain();

        assertThat(p.prompt("todo-2", 2))
                .containsSubsequence("Conflicts to resolve", "The order todo-1", "Task 1", "git diff ")
                .doesNotContain("was reverted");
        assertThat(p.git("show", landing + ":.protocols/todo-2/progress.md"))
                .contains("It conflicts with main in README.md. That used no attempt.");
        assertThat(p.prompt("todo-2", 3)).containsSubsequence("was reverted", "it broke the shop", "git diff ");
    }
}
