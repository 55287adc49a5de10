package dev.noodle.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.checkout.Checkout;
import dev.noodle.orders.Order;
import dev.noodle.repo.ProjectRepo;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WorkspacesTest extends WorkspaceFixture {
    @Test
    void aShellInAWorktreeDoesNotFollowItIntoTheNextOrder() throws IOException {
        p.write("src/a.txt", "a\n").commit();
        Workspaces workspaces = new Workspaces(open());
        session(workspaces, order("one"), "echo 1 >one.txt");
        Process shell = new ProcessBuilder("sh", "-c", "read go; echo x >stray.txt")
                .directory(p.directory.resolve(".worktrees/one/src").toFile())
                .start();
        land(workspaces, order("one"));
        workspaces.prepare(order("two"), 0);

        shell.getOutputStream().close();
        shell.onExit().join();

        assertThat(p.directory.resolve(".worktrees/two/src/stray.txt")).doesNotExist();
    }

    @Test
    void theWorktreeOfAnOrderThatAPersonLookedAtIsNotKeptAsASpare() {
        p.commit();
        Workspaces workspaces = new Workspaces(open());
        Order one = order("one");
        session(workspaces, one, "echo 1 >one.txt");
        Order.Clearance accepted = new Order.Clearance(false, "", "patch", Order.PlanOutcome.ORDINARY);

        land(
                workspaces,
                new Order(
                        one.assignment(),
                        one.stages(),
                        one.step(),
                        null,
                        null,
                        List.of(),
                        one.work(),
                        accepted,
                        one.counts(),
                        one.history(),
                        null));

        assertThat(p.sh("ls -A .worktrees")).isEqualTo(".gitignore\n");
    }

    @Test
    void gitSettingsInTheEnvironmentOutliveWhatSetupLeaves() {
        p.set("worktree.setup", "'touch made-by-setup'").commit();
        p.environment.putAll(Map.of(
                "GIT_CONFIG_COUNT",
                "1",
                "GIT_CONFIG_KEY_0",
                "user.name",
                "GIT_CONFIG_VALUE_0",
                "Counted",
                "GIT_CONFIG_PARAMETERS",
                "'user.email=given@example.invalid'"));

        session(new Workspaces(open()), order("one"), "echo 1 >one.txt");

        assertThat(p.git("log", "-1", "--format=%an %ae", "noodle/one")).isEqualTo("Counted given@example.invalid");
    }

    @Test
    void lineEndsThatGitWouldRefuseStopNeitherLeftoversNorHandEdits() {
        p.commit().sh("git config core.autocrlf input; git config core.safecrlf true");
        ProjectRepo repo = open();
        p.write("brain/note.md", "a\r\nb\n");

        CollectedWork work = session(new Workspaces(repo), order("one"), "printf 'a\\r\\nb\\n' >mixed.txt");

        assertThat(work.defects()).isEmpty();
        assertThat(p.files("noodle/one")).contains("mixed.txt");
        assertThat(new Checkout(repo, warning -> {}).commitHandEdits()).isEmpty();
        assertThat(p.files("main")).contains("brain/note.md");
        assertThat(p.read("brain/note.md")).isEqualTo("a\r\nb\n");
    }
}
