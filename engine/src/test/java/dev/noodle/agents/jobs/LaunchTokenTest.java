package dev.noodle.agents.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.noodle.files.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LaunchTokenTest {
    private static final Map<String, String> ENVIRONMENT = Map.of("PATH", "/usr/bin:/bin");

    @TempDir
    Path folder;

    /** The moment between an engine's launch and the wrapper's first step, hit by the next engine from either side. */
    @Test
    void aJobEitherRunsOnRecordOrIsRevokedAndNeverRuns() throws Exception {
        Random random = new Random(1);
        for (int round = 0; round < 100; round++) {
            LaunchToken token = LaunchToken.issue(folder.resolve("job" + round), "process");
            boolean early = round == 0 && token.revoke();
            Process wrapper = launch(token, "echo ran");
            LockSupport.parkNanos(random.nextInt(2_000_000));
            boolean revoked = early || token.revoke();
            wrapper.waitFor();

            assertThat(BoundedLog.output(token.folder()).tail(99)).isEqualTo(revoked ? "" : "ran");
            assertThat(token.exit().isPresent()).isEqualTo(!revoked);
        }
    }

    @Test
    void aTicketRunsOnce() throws Exception {
        LaunchToken token = LaunchToken.issue(folder, "process");
        for (Process wrapper : List.of(launch(token, "echo ran"), launch(token, "echo ran"))) {
            wrapper.waitFor();
        }

        assertThat(BoundedLog.output(folder).tail(99)).isEqualTo("ran");
        assertThat(token.revoke()).isFalse();
    }

    @Test
    void withoutProcATreeIsFoundThroughPs() throws Exception {
        LaunchToken token = LaunchToken.issue(folder, "process");
        Process wrapper = launch(token, "(sleep 300 & echo $!); setsid sleep 300 & echo $!; wait");
        await().atMost(Duration.ofMinutes(1))
                .until(() -> BoundedLog.output(folder).tail(99).lines().count() == 2);
        ProcessTable table = new ProcessTable(false, ENVIRONMENT);
        List<Long> children =
                BoundedLog.output(folder).tail(99).lines().map(Long::valueOf).toList();
        assertThat(table.all()).extracting(ProcessTable.Row::pid).containsAll(children);
        assertThat(table.wrapper(token)).contains(wrapper.toHandle());

        ProcessTree tree = new ProcessTree(table, token, wrapper.toHandle(), Instant.now());
        await().atMost(Duration.ofMinutes(1)).until(tree::end);

        assertThat(table.all()).extracting(ProcessTable.Row::pid).doesNotContainAnyElementsOf(children);
        assertThat(token.exit()).contains(new JobState.Exit(143, true));
    }

    private Process launch(LaunchToken token, String shell) throws IOException {
        JobSpec spec = new JobSpec(
                token.folder(),
                List.of("sh", "-c", shell),
                folder,
                ENVIRONMENT,
                Path.of("/dev/null"),
                false,
                Duration.ZERO,
                false);
        List<String> command = new ArrayList<>(Programs.detaching(folder, ENVIRONMENT));
        command.addAll(WrapperScript.command(spec, token));
        return new ProcessBuilder(command).start();
    }
}
