package dev.noodle.workspace;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.checkout.Checkout;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.repo.ProjectRepo;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WorkspacesTest extends WorkspaceFixture {
    @Test
    void aShellInAWorktreeDoesNotFollowItIntoTheNextOrder() throws IOException {
        p.write("src/a.txt", "a\n").commit();
        Workspaces workspaces = start();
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
        Workspaces workspaces = start();
        Order one = order("one");
        session(workspaces, one, "echo 1 >one.txt");
        Order.Clearance accepted = new Order.Clearance(false, "", "patch", Order.PlanOutcome.ORDINARY);

        land(workspaces, with(one, "clearance", accepted));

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

        session(start(), order("one"), "echo 1 >one.txt");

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

    @Test
    void aRepositoryWithNoCommitGoesBackToTheAgentAndAllElseIsSaved() {
        p.commit();
        Workspaces workspaces = start();

        CollectedWork work =
                session(workspaces, order("one"), "git init -q 'new app'; echo x >'new app/main.c'; echo 1 >one.txt");

        assertThat(work.defects()).singleElement().asString().startsWith("new app/ is a git repository with no commit");
        assertThat(p.files("noodle/one")).contains("one.txt");
        assertThat(session(workspaces, order("one"), "rm -rf 'new app/.git'").defects())
                .isEmpty();
        assertThat(p.files("noodle/one")).contains("new app/main.c");
    }

    @Test
    void oneThatAReadOnlyStageMadeBecomesEvidence() {
        p.commit();

        CollectedWork work = session(
                start(), order("one", OrderBrief.Kind.WORK, READ_ONLY), "git init -q probe; echo x >probe/try.sh");

        assertThat(work.defects()).isEmpty();
        assertThat(p.read(".noodle/evidence/one/probe/try.sh")).isEqualTo("x\n");
        assertThat(p.directory.resolve(".worktrees/one/probe")).doesNotExist();
    }

    @Test
    void anIgnoredSourceFileOutlivesItsWorktreeAndABuildsOutputDoesNot() {
        p.write(".gitignore", "lib/\n__pycache__/\nout/\n").commit();
        Workspaces workspaces = start();
        Order one = worked(
                workspaces,
                "one",
                "mkdir -p src/lib __pycache__ out; echo x >src/lib/util.sh; touch __pycache__/a.pyc one.txt; for i in $(seq 30); do touch out/$i; done");

        assertThat(land(workspaces, one)).singleElement().asString().contains("did not land: src/lib/util.sh. ");
        assertThat(p.sh("cd .noodle/evidence/one; find . -type f")).isEqualTo("./ignored/src/lib/util.sh\n");
    }

    @Test
    void aSessionIsToldItsBaseAndWhereEvidenceGoes() {
        p.commit();
        Workspaces workspaces = start();

        Workspaces.Prepared prepared = workspaces.prepare(order("one"), 0);

        Path evidence = p.directory.resolve(".noodle/evidence/one");
        assertThat(prepared.variables())
                .containsEntry("NOODLE_BASE_COMMIT", p.git("rev-parse", "main"))
                .containsEntry("NOODLE_EVIDENCE_DIR", evidence.toString());
        assertThat(prepared.writable()).contains(evidence).allMatch(Files::isDirectory);
        land(workspaces, order("one"));
        assertThat(evidence).as("it stayed empty").doesNotExist();
    }

    @Test
    void noTwoWorktreesShareAPortWhateverTheirProject() throws IOException {
        p.commit();
        Workspaces workspaces = start();
        int first = port(workspaces, "one");
        // With the first one's note gone, a second loop knows of its block only by the machine.
        p.sh("rm .git/worktrees/one/noodle-lasting-port");
        try (ServerSocket busy = new ServerSocket(first + 13, 1, InetAddress.getLoopbackAddress())) {
            Workspaces other = start();
            List<Integer> ports = List.of(port(other, "two"), port(other, "three"));

            assertThat(ports)
                    .doesNotHaveDuplicates()
                    .doesNotContain(first, busy.getLocalPort() - 3)
                    .allMatch(port -> port % 10 == 0);
            assertThat(port(other, "two")).isEqualTo(ports.get(0));
            assertThat(port(start(), "two")).as("another loop holds its block").isNotIn(ports);
        }
    }

    private static int port(Workspaces workspaces, String id) {
        return Integer.parseInt(
                requireNonNull(workspaces.prepare(order(id), 0).variables().get("NOODLE_PORT")));
    }
}
