package dev.noodle.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.git.Worktree;
import dev.noodle.orders.Event;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.repo.ProjectRepo;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Worktrees outside the checkout. */
class WorktreeDirTest extends WorkspaceFixture {
    private final Path trees = p.top.resolve("home/trees");

    private Path drafted() {
        p.set("worktree.dir", "'~/trees'").commit();
        Path path = start().prepare(order("one"), 0).worktree().path();
        AtomicFiles.write(path.resolve("draft.txt"), "only copy\n");
        return path;
    }

    @Test
    void aWorktreeIsLinkedAndGetsThePersonsOwnInstructionsWhichNeitherLandNorMeetAGate() {
        p.set("worktree.dir", "'~/trees'")
                .gate("clean", "! test -e CLAUDE.local.md")
                .commit()
                .write("CLAUDE.local.md", "Be brief.\n")
                .write(".claude/settings.local.json", "{}\n");
        ProjectRepo repo = open();
        Workspaces workspaces = new Workspaces(repo);
        workspaces.recover();

        Order one = worked(workspaces, "one", "cat CLAUDE.local.md .claude/settings.local.json >seen.txt");

        Path path = Folders.real(p.directory.resolve(".worktrees/one"));
        assertThat(path).startsWith(trees);
        assertThat(Folders.real(p.directory.resolve(".noodle/evidence/one"))).startsWith(trees);
        assertThat(new UserWorktrees(repo, List::of).around(path.resolve("brain")))
                .map(Worktree::name)
                .contains("one");
        assertThat(one.work().files()).containsExactly("seen.txt");
        assertThat(((Event.GatesEnded) workspaces.gate(one, new GateRunner(repo, warning -> {}))).runs())
                .singleElement()
                .matches(History.GateRun::passed);
        assertThat(land(workspaces, one)).isEmpty();
        assertThat(p.read("seen.txt")).isEqualTo("Be brief.\n{}\n");
        repo.worktrees().removeSpares();
        assertThat(p.sh("find .worktrees ~/trees ! -type d")).isEqualTo(".worktrees/.gitignore\n");
        assertThat(p.git("worktree", "list").lines()).hasSize(1);
    }

    @Test
    void instructionsFromAboveTheCheckoutAreFoundAboveTheWorktree() {
        p.set("worktree.dir", "'~/trees'").commit().write("CLAUDE.md", "Uncommitted\n");
        p.sh("mkdir ../work; echo Above >../work/CLAUDE.md; echo Seen-anyway >../CLAUDE.md; mv ../project ../work");
        p.directory = p.top.resolve("work/project");

        Path path = start().prepare(order("one"), 0).worktree().path();

        assertThat(path.resolveSibling("CLAUDE.md")).hasContent("Above\n\nUncommitted\n");
    }

    @Test
    void aLinkThatWasDeletedIsMadeAgain() {
        p.set("worktree.dir", "'~/trees'").commit();
        Workspaces workspaces = start();
        workspaces.prepare(order("one"), 0);
        p.sh("touch .worktrees/one/draft.txt; git clean -qffdx");

        workspaces.record(order("one"));

        assertThat(p.files("noodle/one")).contains("draft.txt");
    }

    @Test
    void aProjectThatWasMovedKeepsItsWorktrees() {
        Path path = drafted();
        p.sh("rm -r .worktrees; mv ../project ../moved");
        p.directory = p.top.resolve("moved");

        assertThat(start().tidy(order("one")).path()).isEqualTo(path);
        assertThat(p.files("noodle/one")).contains("draft.txt");
    }

    @Test
    void aCopyOfAProjectLeavesTheOriginalsWorktreesAlone() {
        Path path = drafted();
        p.sh("cp -a . ../copy");
        p.directory = p.top.resolve("copy");
        Workspaces copy = start();

        assertThat(copy.tidy(order("one")).path()).startsWith(trees).isNotEqualTo(path);
        land(copy, order("one"));
        assertThat(p.git("-C", path.toString(), "status", "--porcelain")).isEqualTo("?? draft.txt");
    }

    @Test
    void aProjectThatWasDeletedAndMadeAgainStartsAfreshAndLosesNothing() {
        Path path = drafted();
        p.sh("rm -rf .git .worktrees .noodle; git init -qb main");
        p.commit();

        Path fresh = start().prepare(order("one"), 0).worktree().path();

        assertThat(fresh.resolve("draft.txt")).doesNotExist();
        assertThat(path.resolve("draft.txt")).hasContent("only copy");
    }

    @Test
    void aStoreThatWasDeletedCostsOnlyWhatWasUncommitted() {
        p.set("worktree.dir", "'~/trees'").commit();
        Workspaces workspaces = start();
        Order one = worked(workspaces, "one", "touch one.txt");
        Folders.delete(trees);

        assertThat(workspaces.prepare(one, 0).worktree().path().resolve("one.txt"))
                .exists();
        assertThat(p.git("worktree", "list").lines()).hasSize(2);
    }

    @Test
    void whenTheSettingChangesLiveOrdersStayAndNewOnesFollowIt() {
        Path outside = drafted();
        p.set("worktree.dir", "'.worktrees'");
        Workspaces workspaces = start();

        assertThat(workspaces.tidy(order("one")).path()).isEqualTo(outside);
        land(workspaces, order("one"));
        assertThat(outside).doesNotExist();
        assertThat(workspaces.prepare(order("two"), 0).worktree().path())
                .isEqualTo(p.directory.resolve(".worktrees/two"));

        p.set("worktree.dir", "'~/trees'");
        workspaces = start();
        land(workspaces, order("two"));
        assertThat(workspaces.prepare(order("three"), 0).worktree().path()).startsWith(trees);
    }
}
