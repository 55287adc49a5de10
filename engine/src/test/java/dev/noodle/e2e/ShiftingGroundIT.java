package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** A person changes the history, the checkout or the project's place while orders are live. */
class ShiftingGroundIT extends ProjectFixture {
    @Test
    void commitsThatWereDroppedFromTheTargetStayDropped() {
        TestProject p = project(3, """
                case $ID.$N in
                todo-2.1) work README.md;;
                todo-2.2) grep -q '^<<<<<<<' README.md && echo both >README.md;;
                todo-3.1) signal started; await go; work;;
                *) work;;
                esac""")
                .set("mode", "\"supervised\"")
                .write("secret.txt", "oops\n")
                .commit();
        p.sh("echo x >later.txt; git add -A; git commit -qm later");
        String dropped = p.git("rev-parse", "main");
        p.start();
        p.signalled("started");
        p.until(
                "two are through",
                () -> p.log().contains("todo-1 waits") && p.log().contains("todo-2 waits"));

        p.sh(
                "git reset -q --hard HEAD^; git rm -q secret.txt; echo amended >README.md; git commit -qa --amend -m Amended");
        p.signal("go");

        assertThat(p.noodle("review", "diff", "1").out()).contains("todo-1.txt").doesNotContain("later.txt");
        p.accept("todo-1", "todo-2");
        p.landed("todo-1");
        p.until(
                "all wait again",
                () -> p.log().split("todo-2 waits", -1).length == 3 && p.log().contains("todo-3 waits"));
        p.accept("todo-2", "todo-3");
        p.landed("todo-2");
        p.landed("todo-3");
        assertThat(p.files("main")).contains("todo-1.txt", "todo-3.txt").doesNotContain("secret.txt", "later.txt");
        assertThat(p.git("rev-list", "main")).doesNotContain(dropped);
        assertThat(p.read("README.md")).isEqualTo("both\n");
        p.until(
                "the branches are gone",
                () -> p.git("branch", "--list", "noodle/*").isEmpty());
        assertThat(p.git("log", "--format=%s", "--glob=refs/noodle/set-aside"))
                .contains("work on todo-1", "work on todo-2", "work on todo-3");
    }

    @Test
    void ticksThatARebaseDroppedComeBackAndNoWorkIsDoneAgain() {
        TestProject p = project(2, "work $ID.$N.txt").commit();
        p.sh(
                "git checkout -qb upstream; echo theirs >theirs.txt; git add .; git commit -qm theirs; git checkout -q main");
        p.drain();
        p.git("rebase", "-q", "upstream");
        assertThat(p.read("brain/todos.md")).doesNotContain("[x]");
        assertThat(p.noodle("start", "--dry-run").out()).doesNotContain("todo-1");

        assertThat(p.drain().err()).contains("A rebase dropped", "They are restored");

        assertThat(p.calls()).hasSize(2);
        assertThat(p.read("brain/todos.md")).contains("1. [x]", "2. [x]");
        assertThat(p.json("history").at("/total/landed").asInt()).isEqualTo(2);
        assertThat(p.json("history").at("/total/sessions").asInt()).isEqualTo(2);
    }

    @Test
    void aLoopWhoseLockWasCleanedAwayStillKeepsASecondOneOut() {
        TestProject p = project(1, "work").set("mode", "\"supervised\"").commit();
        Process loop = p.start();
        p.waiting("todo-1");

        // What git clean -x comes to, without a race against the files that the loop writes.
        p.sh("rm .worktrees/.gitignore; mv .noodle ../cleaned");

        p.until(
                "it has a lock again",
                () -> p.read(".noodle/noodle.lock").strip().equals(Long.toString(loop.pid())));
        assertThat(p.drain(2).err()).contains("already running");
        assertThat(p.git("status", "--porcelain")).isEmpty();
        p.accept("todo-1");
        p.landed("todo-1");
    }

    @Test
    void aCopyOfTheProjectGoesOnByItselfWhateverWasDeletedOrLocked() {
        TestProject p =
                project(4, "work $ID.$N.txt").set("mode", "\"supervised\"").commit();
        p.drain();
        String original = p.git("for-each-ref") + p.git("worktree", "list");
        p.sh("cp -a . ../copy");
        p.directory = p.top.resolve("copy");
        p.sh("""
                rm -r .worktrees/todo-2 .worktrees/todo-3; git update-ref -d refs/heads/noodle/todo-2; : >.git/worktrees/todo-4/locked
                git worktree add -q --detach ../unmounted; mv ../unmounted ../away""");
        p.noodle("review", "changes", "3", "Once more");

        assertThat(p.set("mode", "\"auto\"").drain().err()).doesNotContain("git worktree failed");

        assertThat(p.files("main"))
                .contains("todo-1.1.txt", "todo-2.1.txt", "todo-3.1.txt", "todo-3.2.txt", "todo-4.1.txt");
        assertThat(p.git("branch", "--list", "--format=%(refname:short)", "noodle/*"))
                .isEqualTo("noodle/todo-4");
        assertThat(p.git("worktree", "list")).contains("unmounted");
        p.directory = p.top.resolve("project");
        assertThat(p.git("for-each-ref") + p.git("worktree", "list")).isEqualTo(original);
    }

    @Test
    void aDeletionAHiddenEditAndALockOnTheTargetAreNamedAndTheModeStillCounts() {
        TestProject p = project(
                        4, "case $ID in todo-1) work gone.txt;; todo-2) work local.txt;; *) work README.md;; esac")
                .write("gone.txt", "old\n")
                .write("local.txt", "old\n")
                .commit();
        p.sh(
                "rm gone.txt; git update-index --skip-worktree local.txt; echo mine >local.txt; : >.git/refs/heads/main.lock");

        // The last two conflict, so one of them only waits for the other.
        p.drain();

        assertThat(p.order("todo-4").path("reason").asText()).contains("main.lock");
        assertThat(p.git("status", "--porcelain")).isEqualTo(" D gone.txt");

        p.sh("rm .git/refs/heads/main.lock");
        p.start();
        p.landed("todo-3");
        p.landed("todo-4");
        assertThat(p.log()).contains("your uncommitted gone.txt", "your uncommitted local.txt");
        assertThat(p.read("gone.txt") + p.read("local.txt")).isEqualTo("mine\n");

        p.set("mode", "\"supervised\"");
        p.until("it needs an accept", () -> p.log().contains("todo-1 waits: The work is ready for your review"));
    }

    @Test
    void aShallowSparseCloneWithItsBacklogAtTheRoot() {
        TestProject p = project(
                        0,
                        "cat lib/old.txt >lib/new.txt && echo A note >>$NOODLE_PROTOCOL_DIR/handoff.md && printf '1. [ ] Other #hold\\n2. [ ] Mine\\n' >todos.md")
                .write("lib/old.txt", "old\n")
                .commit();
        p.sh("git rm -rq brain; printf '1. [ ] Mine\\n2. [ ] Other #hold\\n' >todos.md");
        p.commit().git("clone", "-q", "--depth=1", "--sparse", "file://" + p.directory, "../clone");
        p.directory = p.top.resolve("clone");
        p.sh(
                "git commit -q --allow-empty -m more; git repack -q; git config gc.autoPackLimit 1; git config gc.autoDetach false");

        p.drain();

        assertThat(p.git("show", "main:lib/new.txt")).isEqualTo("old");
        assertThat(p.directory.resolve("lib")).doesNotExist();
        assertThat(p.read("todos.md")).as("the tick follows the todo").contains("[ ] Other", "[x] Mine");
        assertThat(p.git("count-objects", "-v").lines())
                .as("git's own maintenance ran")
                .contains("packs: 1");
    }

    @Test
    void anOrderThatBreaksTheSetupHoldsUpNoOtherAndAGateThatCommitsHasABound() {
        TestProject p = project(4, "work")
                .set("mode", "\"supervised\"")
                .set("worktree.setup", "'! test -e todo-2.txt'")
                .gate(
                        "stamp",
                        "[ $NOODLE_ORDER_ID != todo-4 ] || git -C $NOODLE_PROJECT_DIR/.worktrees/todo-4 commit -q --allow-empty -m stamp")
                .commit();
        assertThat(p.drain(1).out()).contains("A commit was made on its branch while the gates ran");
        p.write("mine.txt", "mine\n").commit().accept("todo-1", "todo-2", "todo-3");

        p.drain(1);

        assertThat(p.landings()).containsExactlyInAnyOrder("todo-1", "todo-3");
    }
}
