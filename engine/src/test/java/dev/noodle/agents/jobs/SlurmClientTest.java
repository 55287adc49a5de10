package dev.noodle.agents.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.Folders;
import dev.noodle.kit.Namespace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the cluster on one host can't show, against scripts that answer as Slurm's manual says. */
class SlurmClientTest {
    private static final SlurmClient.Listing EMPTY = new SlurmClient.Listing(Map.of(), null);

    @TempDir
    Path root;

    private Project project() {
        return new Project(root, Map.of("PATH", root + ":/usr/bin:/bin"));
    }

    private Config config(String settings) {
        return Config.parse("[runtime.slurm]\n" + settings, project());
    }

    @ParameterizedTest
    @ValueSource(strings = {"'--clusters=far'", "'--clusters', 'far'", "'-M', 'near', '-Mfar'"})
    void aJobOnAnotherClusterIsListedAndCancelledThereWhateverTheSettingsAreByThen(String arguments)
            throws IOException {
        Namespace.script(root.resolve("sbatch"), "touch " + root + "/sent");
        LaunchToken token = LaunchToken.issue(Folders.create(root.resolve("job")), "slurm");
        Namespace.script(
                root.resolve("squeue"),
                "case $* in *--clusters=far) echo 'CLUSTER: far'; if [ -e %s/sent ]; then echo '%s|PENDING|Priority'; fi;; esac"
                        .formatted(root, SlurmClient.name(token)));
        Namespace.script(root.resolve("scancel"), "case $* in *--clusters=far) rm " + root + "/sent;; esac");
        JobSpec spec = new JobSpec(
                token.folder(),
                List.of("true"),
                root,
                project().environment(),
                root.resolve("input"),
                true,
                Duration.ofMinutes(1),
                true);
        Config first = config("poll = '20ms'\nargs = [" + arguments + "]");
        Config later = config("poll = '20ms'");

        JobHandle job = new SlurmRuntime(project(), () -> first).launch(spec, token, () -> {});
        await().until(() -> job.poll().toString().contains("Priority"));
        job.forget();
        new SlurmRuntime(project(), () -> later).withdraw(token);

        await().until(() -> Files.notExists(root.resolve("sent")));
    }

    @Test
    void aJobThatCannotBeHandledFailsWithItsReasonAndTheOthersGoOn() throws IOException {
        Namespace.script(root.resolve("sbatch"), "touch " + root + "/sent-$DB_CONNECTION");
        Namespace.script(root.resolve("squeue"), "true");
        Config usual = config("poll = '20ms'");
        AtomicReference<Config> settings = new AtomicReference<>(usual);
        SlurmRuntime runtime = new SlurmRuntime(project(), settings::get);

        JobHandle badValue = launch(runtime, "one", "hunter2\0");
        settings.set(config("poll = '20ms'\nargs = [\"-Mf\\u0000r\"]"));
        JobHandle badCluster = launch(runtime, "two", "far");
        settings.set(usual);
        JobHandle good = launch(runtime, "three", "good");

        await().until(() -> badValue.poll().ended() && Files.exists(root.resolve("sent-good")));
        assertThat(badValue.poll().note()).contains("DB_CONNECTION holds a NUL").doesNotContain("hunter2");
        assertThat(good.poll().ended()).isFalse();
        assertThat(badCluster.poll().toString()).contains("null character");
        List.of(good, badCluster).forEach(JobHandle::forget);
    }

    private JobHandle launch(SlurmRuntime runtime, String name, String value) {
        LaunchToken token = LaunchToken.issue(Folders.create(root.resolve(name)), "slurm");
        Map<String, String> environment = Map.of("PATH", root + ":/usr/bin:/bin", "DB_CONNECTION", value);
        Duration limit = Duration.ofMinutes(1);
        return runtime.launch(
                new JobSpec(
                        token.folder(), List.of("true"), root, environment, root.resolve("input"), true, limit, true),
                token,
                () -> {});
    }

    @ParameterizedTest
    @CsvSource({
        "QOSGrpSubmitJobsLimit,true",
        "AssocGrpSubmitJobsLimit,true",
        "QOSMaxSubmitJobPerUserLimit,true",
        "Invalid qos specification,false"
    })
    void aFullQueueIsAWaitAndNoRefusal(String reason, boolean passing) {
        assertThat(SlurmClient.passing(new HelperProgramRun(1, "", "sbatch: error: " + reason)))
                .isEqualTo(passing);
    }

    private SlurmJob ended(LaunchToken token, int secondsAgo) throws IOException {
        Files.writeString(token.path().resolve("started"), "1\n");
        SlurmJob job =
                new SlurmJob(token, null, () -> {}, () -> {}, () -> Stopwatch.at(Duration.ofSeconds(secondsAgo)));
        job.advance(EMPTY, new SlurmClient(Map.of()));
        return job;
    }

    @Test
    void anExitThatNfsHidesForAMinuteIsWaitedFor() throws IOException {
        LaunchToken token = LaunchToken.issue(root, "slurm");
        SlurmJob job = ended(token, 61);

        assertThat(job.poll()).isEqualTo(JobState.RUNNING);
        assertThat(ended(token, 91).poll().phase()).isEqualTo(JobState.Phase.LOST);

        Files.writeString(token.path().resolve("exit"), "0\n");
        assertThat(job.poll()).isEqualTo(JobState.exited(new JobState.Exit(0, false)));
    }

    @Test
    void theFolderOfAJobThatHasLeftTheQueueIsListed() throws IOException {
        LaunchToken token = LaunchToken.issue(root, "slurm");
        SlurmJob job = ended(token, 0);
        assumeTrue(
                isListedBy(token.path(), () -> Folders.list(token.path())), "this file system keeps no access times");

        assertThat(isListedBy(token.path(), job::poll)).isTrue();
    }

    private static boolean isListedBy(Path folder, Runnable action) throws IOException {
        FileTime never = FileTime.fromMillis(0);
        Files.setAttribute(folder, "lastAccessTime", never);
        action.run();
        return !Files.getAttribute(folder, "lastAccessTime").equals(never);
    }

    @Test
    void theQueueIsAskedSeldomUnlessNewsIsDue() {
        Config.Slurm usual = config("cpus = 1").runtimes().slurm();

        assertThat(SlurmRuntime.pause(usual, false, 1)).hasSeconds(30);
        assertThat(IntStream.of(1, 2, 3, 99)
                        .mapToLong(rounds ->
                                SlurmRuntime.pause(usual, true, rounds).toSeconds()))
                .containsExactly(1L, 2L, 4L, 30L);
        assertThat(SlurmRuntime.pause(config("poll = '2m'").runtimes().slurm(), false, 1))
                .hasMinutes(2);
    }
}
