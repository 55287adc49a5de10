package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Nothing lands by a side door: not past a hook, not with markers, and not from a stage or branch that has no say. */
class StrayWorkIT extends ProjectFixture {
    private static final String PAIR =
            "{\"orders\":[{\"id\":\"pair\",\"stages\":[{\"do\":\"left\",\"group\":1},{\"do\":\"right\",\"group\":1}]}]}";

    @Test
    void whatAHookRefusesNeverReachesTheTargetsHistory() {
        TestProject p = project(3, """
                case $ID.$SKILL.$N in
                todo-1.*.1) echo x >partial.key; exit 1;;
                todo-1.*.2) ;;
                todo-2.*.1) git checkout -qb mine; echo x >astray.key;;
                todo-3.*.1) git checkout -qb aside; work; git checkout -q -; git merge -q --no-ff --no-commit aside; echo x >merging.key;;
                pair.left.1) echo x >group.key;;
                pair.right.1) work right.txt; rm .git;;
                *) rm *.key; echo x >$ID.left;;
                esac""")
                .skill("left", "")
                .skill("right", "")
                .commit()
                .write(".noodle/orders-next.json", PAIR)
                .write(".git/hooks/pre-commit", "#!/bin/sh\n! git ls-files '*.key' | sed 's/^/refused /' | grep .\n");
        p.sh("chmod +x .git/hooks/pre-commit");

        p.drain();

        assertThat(p.git("log", "--format=", "--name-only", "-m", "main")).doesNotContain(".key");
        assertThat(p.files("main"))
                .contains("todo-1.left", "todo-2.left", "todo-3.left", "todo-3.txt", "pair.left", "right.txt");
        assertThat(p.prompt("todo-1", 3)).contains("refused partial.key");
        assertThat(p.seen("pair", "left", 2, "prompt")).contains("refused group.key");
        p.git("merge-base", "--is-ancestor", "aside", "main");
    }

    @Test
    void anAgentsOwnMergesRebasesAndDetoursLeaveNothingWrongOnTheTarget() {
        TestProject p = project(6, """
                [ $N = 1 ] || { grep -q '^<<<<<<<' $ID.txt && work; exit; }
                signal $ID; await go
                case $ID in
                todo-1) work; git merge main; save;;
                todo-2) work; git rebase main; git add -A; GIT_EDITOR=true git rebase --continue;;
                todo-3) work; git rebase main; exit 1;;
                todo-4) work four.txt; git checkout -q unfinished;;
                todo-5) echo x >five.txt; : >"$(git rev-parse --git-common-dir)/refs/heads/noodle/todo-5.lock";;
                todo-6) git rm -rq .protocols/old; save;;
                esac""")
                .set("concurrency.max_concurrency", "6")
                .write(".protocols/old/handoff.md", "Of an earlier order\n")
                .commit();
        p.sh(
                "git checkout -qb unfinished; echo x >unfinished.txt; git add -A; git commit -qm wip; git checkout -q main");
        Process loop = p.start("start", "--until-idle");
        IntStream.rangeClosed(1, 6).forEach(i -> p.signalled("todo-" + i));
        p.sh("for i in 1 2 3; do echo mine >todo-$i.txt; done");
        p.commit().signal("go");

        p.until("the loop is idle", () -> !loop.isAlive());

        assertThat(p.read("todo-1.txt") + p.read("todo-2.txt") + p.read("todo-3.txt"))
                .as(p.log())
                .isEqualTo("todo-1\ntodo-2\ntodo-3\n");
        assertThat(p.files("main")).contains("four.txt", "five.txt").doesNotContain("unfinished.txt");
        assertThat(p.landings())
                .as("a change to another order's protocol is a change")
                .hasSize(6);
    }

    @Test
    void aReadOnlyStageGetsNothingInByABranchAnIgnoreRuleOrACrash() {
        TestProject p = project(3, """
                case $ID.$SKILL.$N in
                *.execute.*) work;;
                todo-1.check.1) git checkout -qb aside; work branched.stray; git checkout -q -;;
                todo-2.check.1) echo hidden.stray >.gitignore; echo x >hidden.stray;;
                todo-3.check.1) echo x >crashed.stray; signal started; await go;;
                esac""")
                .skill("check", "read-only: true")
                .set("pipeline.stages", "[\"execute\", \"check\"]")
                .set("mode", "\"supervised\"")
                .commit();
        Process loop = p.start();
        p.signalled("started");
        p.until(
                "two are through",
                () -> p.log().contains("todo-1 waits") && p.log().contains("todo-2 waits"));
        p.end(loop, true);
        p.signal("go");
        p.sh("while kill -0 " + p.seen("todo-3", "check", 1, "pid").strip()
                + "; do sleep 0.05; done; until rm -r .noodle; do :; done");

        p.set("mode", "\"auto\"").drain();

        assertThat(p.landings()).hasSize(3);
        assertThat(p.files("main")).noneMatch(file -> file.endsWith(".stray"));
        assertThat(p.git("log", "--format=", "--name-only", "--glob=refs/noodle/set-aside"))
                .contains("crashed.stray");
    }

    @Test
    void aFileBesideTheProtocolIsGatedAndTheRecordOfAFailureLeavesItOut() {
        TestProject p = project(1, "echo x >$NOODLE_PROTOCOL_DIR/probe.test")
                .set("limits.attempts", "1")
                .gate("test", "! ls .protocols/*/*.test")
                .commit();

        p.drain(1);

        assertThat(p.order("todo-1").path("reason").asText()).contains("gate test failed");
        assertThat(p.files("main")).contains(".protocols/todo-1/progress.md").noneMatch(file -> file.endsWith(".test"));
    }

    @Test
    void anEditWhileTheGatesRunStaysInTheWorktree() {
        TestProject p = project(1, "work")
                .gate("slow", "git init -q litter; touch $CTL/gating; until [ -e $CTL/pass ]; do sleep 0.05; done")
                .commit();
        Process loop = p.start("start", "--until-idle");
        p.signalled("gating");

        p.write(".worktrees/todo-1/README.md", "mine\n").signal("pass");
        p.until("the loop is idle", () -> !loop.isAlive());

        assertThat(p.landings()).containsExactly("todo-1");
        assertThat(p.read("README.md")).isEqualTo("one\ntwo\nthree\n");
        assertThat(p.read(".worktrees/todo-1/README.md")).isEqualTo("mine\n");
        assertThat(p.git("for-each-ref", "refs/noodle/set-aside")).isEmpty();
    }

    @Test
    void litterWithLineEndsThatGitWouldRefuseHoldsNothingUp() {
        TestProject p = project(1, "work")
                .gate("report", "printf 'a\\r\\nb\\n' >report.txt")
                .commit();
        p.sh("git config core.autocrlf input; git config core.safecrlf true");

        p.drain();

        assertThat(p.files("main")).contains("todo-1.txt").doesNotContain("report.txt");
    }

    @Test
    void aRepositoryThatAnAgentMadeAndAnEditAfterAKilledGateAreKept() {
        TestProject p = project(2, "if [ $ID = todo-1 ]; then git init -q inner; cd inner; fi; work")
                .gate("slow", "[ $NOODLE_ORDER_ID = todo-1 -o -e $CTL/gating ] || { touch $CTL/gating; sleep 600; }")
                .commit();
        Process loop = p.start();
        p.signalled("gating");
        p.until("it waits for a person", () -> p.log().contains("todo-1 waits"));
        p.end(loop, true);
        p.write(".worktrees/todo-2/mine.txt", "mine\n").accept("todo-1");

        p.drain();

        assertThat(p.landings()).hasSize(2);
        assertThat(p.read(".worktrees/todo-1/inner/todo-1.txt")).isEqualTo("todo-1\n");
        assertThat(p.files("main")).contains("mine.txt");
        assertThat(p.git("worktree", "list")).doesNotContain(".gates-");
    }
}
