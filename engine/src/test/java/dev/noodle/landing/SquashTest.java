package dev.noodle.landing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.e2e.TestProject;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.repo.BranchDiff;
import dev.noodle.repo.SquashedCommits;
import dev.noodle.workspace.UserWorktrees;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SquashTest extends LandingFixture {
    @BeforeEach
    void squash() {
        p.set("git.land", "'squash'").commit();
        teammate();
        start();
    }

    private String kept() {
        return p.git("log", "--format=%s", "--glob=refs/noodle/squashed", "^main");
    }

    @Test
    void anOrderIsOneOrdinaryCommitAndItsOwnAreKeptForThirtyDays() {
        Order one = finished(1, """
                echo a >a.txt; git add .; git commit -qm 'test: cover a'
                echo b >b.txt; git add .; git commit -qm 'fix(b): mend b'
                echo note >>.protocols/todo-1/handoff.md; git commit -qam 'docs: write the handoff'""");

        land(one);

        assertThat(p.git("log", "--format=%B").strip()).isEqualTo("""
                fix(b): task 1

                * test: cover a

                * fix(b): mend b

                Noodle-Order: todo-1

                Set up""");
        assertThat(p.git("show", "--name-only", "--format=").lines())
                .contains("a.txt", "b.txt", "brain/todos.md", "brain/changelog.md", ".protocols/todo-1/progress.md");
        assertThat(p.git("branch", "--list", "noodle/*") + p.git("status", "--porcelain"))
                .isEmpty();

        start(START.plus(Duration.ofDays(30)));
        SquashedCommits.expire(repo);
        assertThat(kept()).contains("test: cover a", "fix(b): mend b");
        start(START.plus(Duration.ofDays(31)));
        SquashedCommits.expire(repo);
        assertThat(p.git("for-each-ref", "refs/noodle/squashed")).isEmpty();
    }

    @Test
    void aCommitOfHandEditsSaysWhatTheyWere() {
        assertThat(List.of(
                        saved("printf '7. [ ] A #hold\\n8. [ ] B\\n9. [ ] C\\n' >>brain/todos.md"),
                        saved("sed -i.bak -e 's/ #hold//' -e '/^9/d' brain/todos.md; rm brain/todos.md.bak"),
                        saved("mkdir -p brain/plans; echo '# Search' >brain/plans/search.md"),
                        saved("echo sha256=0 >brain/plans/search.approved"),
                        saved("rm brain/plans/search.approved"),
                        saved("echo >>brain/todos.md"),
                        saved("echo x >'brain/fixes #1.md'"),
                        saved("for n in 1 2 3 4 5 6; do echo x >brain/long-name-$n.md; done")))
                .containsExactly(
                        "docs(brain): add todos 7, 8, 9",
                        "docs(brain): edit todo 7; remove todo 9",
                        "docs(brain): edit plans/search.md",
                        "docs(brain): approve the plan search",
                        "docs(brain): remove plans/search.approved",
                        "docs(brain): save hand edits",
                        "docs(brain): save hand edits",
                        "docs(brain): save hand edits");
    }

    private String saved(String edit) {
        p.sh(edit);
        assertThat(checkout.commitHandEdits()).isEmpty();
        return p.git("log", "-1", "--format=%s").strip();
    }

    @Test
    void aRebaseIsCleanAfterAConflictThatAnAgentResolvedAndALiveOrderLandsOnIt() {
        Order two = finished(2, "echo two >README.md; git commit -qam 'feat: two'");
        land(finished(1, "echo one >README.md; git commit -qam 'feat: one'"));
        p.sh("cd .worktrees/todo-2; git merge -q main || true; echo both >README.md; git commit -qam Resolve");
        land(at(two, Order.Step.LANDING, null, new BranchDiff(repo, two, p.git("rev-parse", "noodle/todo-2")).work()));
        Order three = finished(3);

        p.git("rebase", "-q", "upstream");
        land(three);

        assertThat(p.git("log", "--format=%s").lines())
                .containsExactly("feat: task 3", "feat: task 2", "feat: task 1", "theirs", "Set up");
        assertThat(checkout.backlog().text()).contains("1. [x]", "2. [x]", "3. [x]");
        assertThat(history("main")).hasSize(3);
        assertThat(brought("todo-2")).containsExactly("README.md");
        assertThat(brought("todo-3")).containsExactly("3.txt");
        assertThat(notices).isEmpty();
    }

    @Test
    void aPickedLandingCountsOnItsBranchAndOnlyOnce() {
        land(finished(1));

        p.sh("git checkout -q upstream; git cherry-pick main; git revert --no-edit HEAD; git cherry-pick main");

        assertThat(p.read("brain/todos.md") + p.read("1.txt"))
                .contains("1. [x]")
                .endsWith("1\n");
        assertThat(history("upstream")).hasSize(1);
    }

    @Test
    void aCommitThatCameAfterTheSquashKeepsItsBranch() {
        Order one = finished(1);
        queue.submit(one);
        await(one, Event.Landed.class);
        p.sh("cd .worktrees/todo-1; echo late >late.txt; git add .; git commit -qm late");
        UserWorktrees worktrees = new UserWorktrees(repo, List::of);

        assertThat(release(one)).singleElement().asString().contains("commits that did not land");
        assertThat(worktrees.prune().kept()).containsKey("todo-1");

        p.sh("cd .worktrees/todo-1; git reset -q --hard HEAD^");
        assertThat(worktrees.prune().removed()).containsExactly("todo-1");
    }

    @Test
    void aSquashThatNeverReachedTheTargetLetsNoBranchGo() {
        Order one = finished(1);
        p.write("1.txt", "in the way");
        queue.submit(one);
        await(one, Event.Obstructed.class);
        queue.withdraw("todo-1");

        assertThat(kept()).contains("feat: add 1");
        assertThat(new UserWorktrees(repo, List::of).prune().kept()).containsKey("todo-1");
    }

    @Test
    void aSaveFromAStaleEditorGetsItsTicksBack() {
        land(finished(1), finished(2));

        p.write("brain/todos.md", TestProject.todos(5));

        assertThat(checkout.backlog().text()).contains("1. [x]", "2. [x]", "5. [ ]");
    }
}
