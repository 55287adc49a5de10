package dev.noodle.workspace;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.Task;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.RunContext;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class WorktreeSetupTest extends WorkspaceFixture {
    /** It fails if it meets its own output, and writes its folder there as a virtual environment does. */
    private static final String INSTALL =
            "'echo >>$CTL/setups; mkdir deps && cp deps.lock deps/lock && pwd >deps/home'";

    private void install() {
        p.write(".gitignore", "deps/\ncache\n").write("deps.lock", "a\n").set("worktree.setup", INSTALL);
    }

    private Order merging(Order order) {
        return with(order, "work", order.work().pending(List.of(p.git("rev-parse", "main")), List.of()));
    }

    @Test
    void itRunsAgainForWhatAConflictedMergeBringsIn() {
        install();
        p.commit();
        Workspaces workspaces = start();
        Order one = worked(workspaces, "one", "echo theirs >README.md; echo mine >cache");
        workspaces.prepare(one, 0);
        assertThat(noted("setups")).hasSize(1);
        p.write("deps.lock", "a\nb\n").write("README.md", "mine\n").commit();

        Workspaces.Prepared prepared = workspaces.prepare(merging(one), 0);

        assertThat(prepared.conflicts()).containsExactly("README.md");
        assertThat(prepared.worktree().merging()).isTrue();
        assertThat(prepared.variables()).containsEntry("NOODLE_BASE_COMMIT", p.git("rev-parse", "main"));
        assertThat(p.read(".worktrees/one/deps/lock")).isEqualTo("a\nb\n");
        assertThat(p.read(".worktrees/one/cache")).isEqualTo("mine\n");
        assertThat(p.read(".worktrees/one/README.md")).contains("<<<<<<<");
    }

    @Test
    void aSubmoduleFollowsTheTargetThatIsMergedInAndSoDoesSetup() {
        p.sh(
                "git init -q ../lib; git -C ../lib commit -q --allow-empty -m first; git -c protocol.file.allow=always submodule -q add ../lib lib");
        p.set("worktree.setup", "'echo >>$CTL/setups'").commit();
        Workspaces workspaces = start();
        Order one = worked(workspaces, "one", "touch one.txt");
        p.sh("git -C lib commit -q --allow-empty -m second");
        p.commit();

        CollectedWork merged = session(workspaces, merging(one), "true");

        assertThat(requireNonNull(merged.work()).files()).containsExactly("one.txt");
        assertThat(noted("setups")).hasSize(2);
    }

    @Test
    void anEditWhileItRunsAgainIsKept() {
        p.set("worktree.setup", "'! test -e one.txt || echo mine >README.md'").commit();
        Workspaces workspaces = start();
        Order one = worked(workspaces, "one", "touch one.txt");
        p.write("two.txt", "2\n").commit();

        workspaces.prepare(merging(one), 0);

        assertThat(p.read(".worktrees/one/README.md")).isEqualTo(p.read("README.md"));
        assertThat(p.git(
                        "show",
                        p.git("for-each-ref", "--format=%(refname)", "refs/noodle/set-aside/one") + ":README.md"))
                .isEqualTo("mine");
    }

    @Test
    void withInputsItsOutputServesOrderAfterOrderUntilItOrTheyChange() {
        install();
        p.set("worktree.setup_inputs", "['deps.lock']").commit();
        Workspaces workspaces = start();
        String sound = "cmp deps.lock deps/lock; pwd | cmp - deps/home; test ! -e cache -a ! -e deps/extra; ";

        land(workspaces, worked(workspaces, "one", sound + "touch one.txt cache deps/extra"));
        land(workspaces, worked(workspaces, "two", sound + "touch two.txt; echo patched >deps/lock"));
        assertThat(noted("setups")).hasSize(1);
        land(workspaces, worked(workspaces, "three", sound + "echo b >deps.lock"));
        assertThat(noted("setups")).hasSize(2);
        worked(workspaces, "four", sound + "touch four.txt");
        assertThat(noted("setups")).hasSize(3);
    }

    @Test
    void outputThatBuiltOnASessionsFilesIsNotPassedOn() {
        p.write(".gitignore", "deps/\n")
                .write("deps.lock", "a\n")
                .set(
                        "worktree.setup",
                        "'mkdir -p deps; for name in $(cat deps.lock); do test -e deps/$name || touch deps/$name; done'")
                .set("worktree.setup_inputs", "['deps.lock']")
                .commit();
        Workspaces workspaces = start();
        Order one = worked(workspaces, "one", "echo b >>deps.lock; touch deps/b");
        workspaces.prepare(one, 0);
        land(workspaces, one);

        workspaces.prepare(order("two"), 0);

        assertThat(p.sh("ls .worktrees/two/deps")).isEqualTo("a\nb\n");
    }

    @Test
    void aCopiedFileThatWasEditedIsCopiedAgain() {
        install();
        p.set("worktree.setup_inputs", "['deps.lock']")
                .set("worktree.copy", "['.env']")
                .commit()
                .write(".env", "old\n");
        Workspaces workspaces = start();
        land(workspaces, worked(workspaces, "one", "touch one.txt"));
        p.write(".env", "newer\n");

        worked(workspaces, "two", "touch two.txt");

        assertThat(p.read(".worktrees/two/.env")).isEqualTo("newer\n");
        assertThat(p.files("noodle/two")).doesNotContain(".env");
    }

    @Test
    void teardownFollowsEachUseAndItsFailureHoldsNothingUp() {
        p.set("worktree.setup", "'echo $NOODLE_PORT >service; sleep 600 & echo $! >>$CTL/pids'")
                .set("worktree.teardown", "'cat service >>$CTL/down; echo stuck; exit 4'")
                .gate("test", "true")
                .commit();
        Workspaces workspaces = start();
        Order one = worked(workspaces, "one", "touch one.txt");
        workspaces.gate(one, trials);
        assertThat(noted("down")).hasSize(1);

        assertThat(land(workspaces, one))
                .singleElement()
                .asString()
                .contains("teardown failed with exit code 4", "stuck");

        assertThat(noted("down")).hasSize(2).doesNotHaveDuplicates();
        assertThat(p.directory.resolve(".worktrees/one")).doesNotExist();
        assertThat(noted("pids"))
                .hasSize(2)
                .allMatch(pid -> p.sh("ps -o stat= -p " + pid + " || true").matches("(?s)|Z.*"), "ended with setup");
    }

    @Test
    void theGatesWorktreeOfAKilledLoopIsTornDownAtTheNextStart() {
        p.set("worktree.teardown", "'echo >>$CTL/down'").commit();
        ProjectRepo killed = open();
        new Workspaces(killed).recover();
        Path left = TempWorktree.pooled(killed, killed.tip(), RunContext.apart(killed.tip()))
                .worktree()
                .path();

        start();

        assertThat(noted("down")).hasSize(1);
        assertThat(left).doesNotExist();
        assertThat(p.git("worktree", "list").lines()).hasSize(1);
    }

    @Test
    void aPlanNeedsNoSetupUnlessAHookChecksItsCommit() {
        install();
        p.commit();
        Workspaces workspaces = start();

        workspaces.prepare(order("plan", OrderBrief.Kind.PLANNING, Task.of("plan")), 0);
        assertThat(noted("setups")).isEmpty();

        p.write(".git/hooks/commit-msg", "#!/bin/sh\n").sh("chmod +x .git/hooks/commit-msg");
        workspaces.prepare(order("plan", OrderBrief.Kind.PLANNING, Task.of("plan")), 0);
        assertThat(noted("setups")).hasSize(1);
    }
}
