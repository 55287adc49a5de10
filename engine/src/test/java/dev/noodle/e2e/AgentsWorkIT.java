package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Whatever an agent does with git, its work is found, and nothing else is taken for it. */
class AgentsWorkIT extends ProjectFixture {
    @Test
    void workOnADetachedHeadOrAnotherBranchOrLeftUncommittedJoinsTheOrder() {
        TestProject p = project(5, """
                case $ID in
                  todo-1) git checkout -q --detach; work; echo x >more.txt;;
                  todo-2) git checkout -qb mine; work;;
                  todo-3) git checkout -qb aside; work; git checkout -q -;;
                  todo-4) echo x >todo-4.txt; : >"$(git rev-parse --git-dir)/index.lock";;
                  todo-5) git rm -rq .protocols/todo-5; work;;
                esac""").commit();

        p.drain();

        assertThat(p.files("main"))
                .contains(
                        "todo-1.txt",
                        "more.txt",
                        "todo-2.txt",
                        "todo-3.txt",
                        "todo-4.txt",
                        "todo-5.txt",
                        ".protocols/todo-5/handoff.md");
        assertThat(p.calls()).hasSize(5);
    }

    @Test
    void anAgentThatBreaksItsWorktreeNeverGetsTheUsersCheckoutAndLosesNothing() {
        TestProject p = project(
                        1,
                        "if [ $N = 1 ]; then work; echo only-copy >draft.txt; rm .git; git commit -qam stray; exit 1; fi")
                .commit();
        p.write("README.md", "my edit\n");

        p.drain();

        assertThat(p.git("status", "--porcelain")).isEqualTo(" M README.md");
        assertThat(p.files("main")).contains("todo-1.txt");
        assertThat(p.sh("cat .worktrees/todo-1.found-*/draft.txt")).isEqualTo("only-copy\n");
    }

    @Test
    void aHookThatRefusesTheLeftoversIsQuotedAndTheFilesAreKept() {
        TestProject p =
                project(1, "echo secret >key.txt").set("limits.attempts", "2").commit();
        p.write(".git/hooks/pre-commit", "#!/bin/sh\necho no-secrets-please >&2\nexit 1\n")
                .sh("chmod +x .git/hooks/pre-commit");

        p.drain(1);

        assertThat(p.prompt("todo-1", 2)).contains("no-secrets-please");
        assertThat(p.files("main")).doesNotContain("key.txt");
        assertThat(p.git("show", "noodle/todo-1:key.txt")).isEqualTo("secret");
    }

    @Test
    void whatSetupAndCopyPutThereIsUsableAndNeverCommitted() {
        TestProject p = project(1, "cat .env built.txt >/dev/null && test -L node_modules && work")
                .write(".gitignore", "node_modules/\n")
                .set("worktree.copy", "[\".env\"]")
                .set("worktree.setup", "'ln -s /tmp node_modules; echo x >built.txt; echo changed >>README.md'")
                .commit()
                .write(".env", "KEY=1\n");

        p.drain();

        assertThat(p.git("log", "--format=", "--name-only", "main^..main").lines())
                .contains("todo-1.txt")
                .doesNotContain(".env", "node_modules", "built.txt", "README.md");
    }

    @Test
    void anAgentIsToldOfItsIgnoredFileWhenAGateMissesIt() {
        TestProject p = project(1, """
        echo shot >"$NOODLE_EVIDENCE_DIR/$N.txt"
        if [ $N = 1 ]; then mkdir -p src/lib; echo true >src/lib/util.sh; work; else git add -f src; fi""")
                .write(".gitignore", "lib/\n")
                .set("worktree.dir", "'~/trees'")
                .gate("test", "sh src/lib/util.sh")
                .commit();

        p.drain();

        assertThat(p.prompt("todo-1", 2)).contains("so they were missing: src/lib/util.sh.");
        assertThat(p.files("main")).contains("src/lib/util.sh");
        assertThat(p.sh("ls .noodle/evidence/todo-1/")).isEqualTo("1.txt\n2.txt\n");
    }

    @Test
    void anAgentsCommitStartsNoGcThatWouldBeCutOffWithItsSession() {
        TestProject p =
                project(1, "GIT_TRACE=$CALL/trace; export GIT_TRACE; work").commit();

        p.drain();

        assertThat(p.seen("todo-1", "execute", 1, "trace"))
                .contains("git commit")
                .doesNotContain("maintenance run");
    }

    @Test
    void aSetupThatFailsCostsNoSessionAndSaysWhy() {
        TestProject p = project(1, "work")
                .set("worktree.setup", "'echo no-network; exit 3'")
                .commit();

        p.drain(1);

        assertThat(p.calls()).isEmpty();
        assertThat(p.order("todo-1").path("reason").asText()).contains("setup failed with exit code 3", "no-network");
        assertThat(p.read("brain/todos.md")).isEqualTo(TestProject.todos(1));
    }

    @Test
    void aReusedWorktreeHoldsNothingOfItsLastOrder() {
        TestProject p = project(
                        "1. [ ] One\n2. [ ] Two, depends on #1\n3. [ ] Three, depends on #2\n4. [ ] Four, depends on #3\n",
                        """
                sleep 0.2
                git status --porcelain --ignored >"$CALL/found"; git ls-files -v | grep -v ^H >>"$CALL/found"
                git reflog | grep 'work on' >>"$CALL/found"; git rev-parse --git-dir >>"$CTL/git-dirs"
                work; mkdir -p out/deep; echo x >out/deep/cache
                [ $ID != todo-2 ] || git update-index --assume-unchanged README.md""")
                .write(".gitignore", "out/\n")
                .commit();

        p.drain();

        for (int i = 1; i <= 4; i++) {
            assertThat(p.seen("todo-" + i, "execute", 1, "found")).isEmpty();
        }
        assertThat(p.sh("sort -u " + p.control.resolve("git-dirs")).lines())
                .as("some were reused")
                .hasSizeLessThan(4);
    }

    @Test
    void whatAPersonLeftInAWorktreeIsKeptAfterTheLanding() {
        TestProject p = project(1, "work").set("mode", "\"supervised\"").commit();
        p.drain();
        p.write(".worktrees/todo-1/idea.txt", "mine\n").noodle("review", "accept", "1");

        assertThat(p.drain().err()).contains("worktree and branch of todo-1 are kept");

        assertThat(p.landings()).containsExactly("todo-1");
        assertThat(p.read(".worktrees/todo-1/idea.txt")).isEqualTo("mine\n");
    }

    @Test
    void aCommitOnTheBranchAfterTheAcceptIsGatedAndShownAgain() {
        TestProject p = project(1, "work")
                .set("mode", "\"supervised\"")
                .gate("note", "ls >>$CTL/gated")
                .commit();
        p.drain();
        p.noodle("review", "accept", "1");
        p.sh("cd .worktrees/todo-1; echo x >late.txt; git add -A; git commit -qm late");

        p.drain();

        assertThat(p.landings()).isEmpty();
        assertThat(p.noodle("review", "diff", "1").out()).contains("late.txt");
        assertThat(p.control.resolve("gated")).content().contains("late.txt");
    }
}
