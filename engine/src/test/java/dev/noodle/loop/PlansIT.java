package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.brain.plans.PlanApproval;
import dev.noodle.brain.plans.PlanImporter;
import dev.noodle.brain.plans.PlanSource;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** Plans while they run. */
class PlansIT extends Driven {
    private static String phase(int number, String fields, String text) {
        return "## Phase " + number + ": Step\n<!-- " + fields + " -->\n\n" + text + "\n\n";
    }

    private void approve(String plan) {
        PlanApproval.approve(p.directory.resolve("brain"), plan, null, Instant.now());
    }

    @Test
    void aPlanStopsAtCheckpointsAndEditsAndGoesOnFromItsFirstUnfinishedPhase() {
        p = project(
                        "1. [ ] Big [[plans/big]]\n2. [ ] Also big [[plans/big]]\n",
                        "[ $NOODLE_PHASE = 2 ] && await go; work $NOODLE_PHASE.txt")
                .set("plans.approval", "\"required\"")
                .gate("count", "echo ran >>$CTL/gates")
                .write(
                        "brain/plans/big.md",
                        "---\npause_every: 3\n---\n# Big\n\n"
                                + phase(1, "files: [1.txt]", "[CHECKPOINT:human-verify] Open the page.")
                                + phase(2, "files: [2.txt]", "Two.") + phase(3, "files: [3.txt]", "Old words.")
                                + phase(4, "files: [4.txt]", "Four."))
                .write("brain/plans/index.md", "# Plans\n\n- [ ] [[plans/big]]\n")
                .write("brain/note.md", "See [[plans/big]].\n")
                .commit();
        approve("big");
        Process loop = start();

        becomes("todo-1", "waiting", "Checkpoint after phase 1: human-verify: Open the page.");
        held("2", "shares its plan with todo-1, which is waiting");
        send("accept", "order_id", "1");
        began("todo-1", "execute", 2);
        edit("brain/plans/big.md", "Old words.", "New words.");
        sync();
        p.signal("go");
        becomes("todo-1", "waiting", "Its plan has changed since it started.");
        assertThat(attempt("accept", "order_id", "1").message()).contains("noodle plan approve big");
        assertThat(p.calls()).hasSize(2);

        p.end(loop, false);
        p.sh("rm -r .noodle");
        approve("big");
        start();
        becomes("todo-1", "waiting", "Checkpoint after phase 3");
        send("accept", "order_id", "1");
        p.landed("todo-1");

        assertThat(p.calls())
                .containsExactly("todo-1 execute 1", "todo-1 execute 2", "todo-1 execute 3", "todo-1 execute 4");
        assertThat(p.prompt("todo-1", 3)).contains("New words.").doesNotContain("Four.");
        assertThat(p.read("../control/gates").lines()).hasSize(4);
        assertThat(todos()).isEqualTo("1. [x] Big [[archive/plans/big]]\n2. [x] Also big [[archive/plans/big]]\n");
        assertThat(p.files("main")).contains("brain/archive/plans/big.approved").doesNotContain("brain/plans/big.md");
        assertThat(p.read("brain/archive/plans/big.md")).contains("status: done");
        assertThat(p.read("brain/plans/index.md")).contains("- [x] [[archive/plans/big]]");
        assertThat(p.read("brain/note.md")).isEqualTo("See [[archive/plans/big]].\n");
    }

    @Test
    void aRevertedPartRunsAgainBeforeTheNext() {
        p = project("1. [ ] Parts [[plans/parts]]\n", "[ $ID$N = todo-11 ] && await never; work")
                .write("brain/plans/parts.md", "# Parts\n\n## PR 1: First\n\n## PR 2: Second\n")
                .commit();

        start();
        began("todo-1", "execute", 1);
        send("revert", "order_id", "todo-1-pr-1", "prompt", "It leaks.");
        held("1", "#hold");
        p.until(
                "the next part is set aside",
                () -> p.read(".noodle/orders/todo-1.json").contains("\"CLOSED\""));
        sync();
        assertThat(attempt("retry", "order_id", "todo-1").message())
                .contains("An earlier part of its plan was reverted");

        send("retry", "order_id", "1");

        p.landed("todo-1");
        assertThat(p.prompt("todo-1-pr-1", 2)).contains("It leaks.");
        assertThat(p.landings()).containsExactly("todo-1-pr-1", "todo-1-pr-1", "todo-1");
        assertThat(p.files("main")).contains("todo-1-pr-1.txt", "todo-1.txt");
    }

    @Test
    void everySessionOfAnImportedPlanGetsItsDesignAndTheLandingTicksItsSource() {
        String tasks = "- [x] 1. Set up\n- [ ] 2. Build\n  - [ ] 2.1 The table\n  - [ ]* 2.2 A benchmark\n";
        p = project("1. [ ] Lending [the plan](plans/lending.md)\n", "work $NOODLE_PHASE.txt")
                .write(".kiro/specs/lending/tasks.md", tasks)
                .commit()
                .write(".kiro/specs/lending/design.md", "A loan has a due date.\n");
        PlanImporter.run(
                PlanSource.at(p.directory, p.directory.resolve(".kiro/specs/lending")), p.directory.resolve("brain"));
        start();
        p.landed("todo-1");

        assertThat(p.calls()).containsExactly("todo-1 execute 2");
        assertThat(p.prompt("todo-1", 1))
                .contains("A loan has a due date.", "2.1 The table")
                .doesNotContain("benchmark");
        assertThat(p.read(".kiro/specs/lending/tasks.md")).isEqualTo(tasks.replace("[ ] ", "[x] "));
    }

    @Test
    void partsLandOneByOneAndPlansThatShareFilesTakeTurns() {
        p = project("1. [ ] Parts [[plans/parts]]\n2. [ ] Rival [[plans/rival]]\n", """
                [ $ID$N = todo-1-pr-11 ] && { await fail; exit 1; }
                [ $ID = todo-2 ] && await go
                mkdir -p src; work src/$ID.txt""")
                .set("limits.attempts", "1")
                .write(
                        "brain/plans/parts.md",
                        "# Parts\n\n## PR 1: First\n<!-- files: [src/] -->\n\n## PR 2: Second\n<!-- files: [src/] -->\n")
                .write("brain/plans/rival.md", "# Rival\n\n" + phase(1, "files: [src/*.txt]", "Do it."))
                .commit();
        start();
        becomes("todo-2", "queued", "shares files with that of todo-1-pr-1");

        p.signal("fail");
        began("todo-2", "execute", 1);
        becomes("todo-1-pr-1", "failed", "used up");
        p.until("the failure is recorded", () -> todos().contains("#failed"));
        send("retry", "order_id", "1");
        becomes("todo-1-pr-1", "queued", "shares files with that of todo-2");
        p.signal("go");
        p.landed("todo-1");

        assertThat(p.landings()).containsSubsequence("todo-1-pr-1", "todo-1").hasSize(3);
        assertThat(calls("todo-1"))
                .containsExactly("todo-1-pr-1 execute 1", "todo-1-pr-1 execute 1", "todo-1 execute 2");
        assertThat(todos()).doesNotContain("[ ]");
    }

    @Test
    void aPlanThatIsBeingTypedDoesNotStart() {
        p = project("1. [ ] Soon [[plans/soon]]\n", "work")
                .set("brain.settle", "\"1h\"")
                .commit();
        start();
        held("1", "does not exist");

        p.write("brain/plans/soon.md", "# Soon\n\n" + phase(1, "wave: 1", "Half a sent"));
        becomes("todo-1", "queued", "Its plan was edited a moment ago.");
        approve("soon");
        p.landed("todo-1");
    }

    @Test
    void aStrictPlanGetsNoSecondTryAndAnOrdinaryOneDoes() {
        String strict = "---\nscope: strict\n---\n# Strict\n\n";
        p = project(
                        "1. [ ] Strays [[plans/a]]\n2. [ ] Invalid [[plans/b]]\n3. [ ] Ordinary [[plans/c]]\n",
                        "echo $N >$ID.txt; [ $ID = todo-2 ] || echo >stray-$ID.txt")
                .write(
                        "brain/plans/a.md",
                        strict + phase(1, "files: [todo-1.txt]", "One.") + phase(2, "files: [x]", "Never."))
                .write(
                        "brain/plans/b.md",
                        strict
                                + phase(
                                        1,
                                        "files: [todo-2.txt] | validate: echo Too small | cat; grep -q 2 todo-2.txt",
                                        "One."))
                .write(
                        "brain/plans/c.md",
                        "# C\n\n" + phase(1, "files: [todo-3.txt] | validate: grep -q 2 todo-3.txt", "One."))
                .commit();

        p.drain(1);

        assertThat(p.calls())
                .containsExactlyInAnyOrder(
                        "todo-1 execute 1", "todo-2 execute 1", "todo-3 execute 1", "todo-3 execute 1");
        assertThat(p.landings()).containsExactly("todo-3");
        assertThat(protocol("todo-1", "verification"))
                .contains("Phase 1, stopped", "For the planner: add `stray-todo-1.txt`");
        assertThat(protocol("todo-2", "verification")).contains("exit code 1", "Too small");
        assertThat(protocol("todo-2", "handoff")).contains("A strict plan gets no retry.");
    }
}
