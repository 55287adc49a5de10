package dev.noodle.agents;

import static dev.noodle.agents.Bench.alive;
import static dev.noodle.agents.Bench.waitFor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.noodle.agents.Bench.Recorder;
import dev.noodle.agents.SessionResult.Kind;
import dev.noodle.files.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the next engine makes of the sessions of one that is gone. */
class AdoptionTest extends Benched {
    private static final String BEGIN = "echo $PPID >wrapper; echo $$ >pid; ";

    private static final String ACTIVITY =
            "{\"type\":\"assistant\",\"message\":{\"content\":[{\"type\":\"text\",\"text\":\"Working\"}]}}";

    @Test
    void aLiveSessionIsWatchedToItsEndAndOnlyTheNewEngineIsTold() {
        Recorder before = leaveRunning(waitFor("go") + "echo finished");
        Recorder after = bench.adopt("s");
        bench.touch("go");

        assertThat(after.result().message()).isEqualTo("finished");
        assertThat(before.results).isEmpty();

        bench.restart();
        assertThat(bench.adopt("s").result().message()).isEqualTo("finished");
    }

    @Test
    void oneThatEndedMeanwhileKeepsItsResultPastAStopAndATimeout() {
        leaveRunning(waitFor("go") + "echo finished");
        bench.touch("go");
        awaitDeath("wrapper");
        bench.configure("[limits]\nstage_timeout = \"1ms\"\n");
        bench.sessions.stop("s");

        assertThat(bench.adopt("s").result().message()).isEqualTo("finished");
    }

    @Test
    void oneWithoutAnExitRecordIsLostAndItsOrphansAreEnded() {
        leaveRunning("sleep 300");
        kill("wrapper");

        assertThat(bench.adopt("s").result().kind()).isEqualTo(Kind.LOST);
        assertThat(alive(bench.awaitPid("pid"))).isFalse();
    }

    @Test
    void theSameDeathUnderAWatchingEngineIsAFailure() {
        Recorder recorder = bench.run("s", BEGIN + "sleep 300");
        kill("wrapper");

        assertThat(recorder.result().kind()).isEqualTo(Kind.FAILED);
    }

    @Test
    void aStrangerWithTheRecordedProcessIdIsLeftAlone() throws IOException {
        leaveRunning("sleep 300");
        kill("wrapper");
        Process stranger = new ProcessBuilder("setsid", "sleep", "300").start();
        try {
            Files.writeString(token().resolve("started"), stranger.pid() + "\n");

            assertThat(bench.adopt("s").result().kind()).isEqualTo(Kind.LOST);
            assertThat(stranger.isAlive()).isTrue();
        } finally {
            stranger.destroy();
        }
    }

    @Test
    void aStopSurvivesARestart() {
        leaveRunning("trap 'exit 0' TERM; sleep 300 & wait");
        bench.sessions.stop("s");
        bench.restart();

        assertThat(bench.adopt("s").result().kind()).isEqualTo(Kind.STOPPED);
        assertThat(alive(bench.awaitPid("pid"))).isFalse();
    }

    @Test
    void theTimeoutCountsFromTheRealStart() throws IOException {
        leaveRunning("sleep 300");
        setBack(token().resolve("started"));
        Files.writeString(
                token().resolve("stopwatch"),
                (System.nanoTime() - Duration.ofHours(2).toNanos()) + "\n");

        SessionResult result = bench.adopt("s").result();

        assertThat(result.message()).contains("stage_timeout of 1h");
        assertThat(result.duration()).isGreaterThan(Duration.ofHours(1));
    }

    @Test
    void timeAsleepWithoutAnEngineIsNoTimeout() throws IOException {
        bench.fake("claude", "echo '" + ACTIVITY + "'; " + waitFor("go") + "echo '" + Bench.SUCCESS + "'", "");
        bench.ask("s").start().awaitProgress(progress -> progress.activity().equals("Working"));
        bench.restart();
        for (Path file : List.of(
                token().resolve("started"),
                token().resolveSibling("stdout.log"),
                token().resolveSibling("stderr.log"))) {
            setBack(file);
        }

        Recorder after = bench.adopt("s");
        after.awaitProgress(progress -> progress.activity().equals("Working"));
        bench.touch("go");

        assertThat(after.result().message()).isEqualTo("All done.");
        assertThat(after.result().duration()).isLessThan(Duration.ofHours(1));
    }

    private static void setBack(Path file) throws IOException {
        Files.setLastModifiedTime(file, FileTime.from(Instant.now().minus(Duration.ofHours(2))));
    }

    @Test
    void oneThatWasNeverLaunchedIsNotAdoptedAndCanBeStarted() {
        Recorder recorder = new Recorder();
        Folders.create(bench.project.sessionDir("s").resolve("job.process.1f"));

        assertThat(bench.sessions.adopt("unknown", recorder)).isFalse();
        assertThat(bench.sessions.adopt("s", recorder)).isFalse();
        assertThat(bench.run("s", "echo ran").result().message()).isEqualTo("ran");
        assertThat(recorder.results).isEmpty();
    }

    @Test
    void aDamagedRecordIsALoss() throws IOException {
        leaveRunning("sleep 300");
        Files.writeString(bench.project.sessionDir("s").resolve("session.json"), "");

        assertThat(bench.adopt("s").result().kind()).isEqualTo(Kind.LOST);
        awaitDeath("pid");
    }

    @Test
    void aResumeThatFailedMeanwhileStartsAfresh() throws IOException {
        bench.fake("codex", """
                case $* in *resume*) %s %s exit 1;; esac
                echo '{"type":"thread.started","thread_id":"talk"}'
                echo '{"type":"item.completed","item":{"type":"agent_message","text":"'"$(cat) $NOODLE_SESSION_ID"'"}}'
                echo '{"type":"turn.completed"}'
                """.formatted(BEGIN, waitFor("go")), "");
        bench.ask("earlier").provider("codex").result();
        bench.ask("s").provider("codex").prompt("Again,").resume("earlier").start();
        bench.awaitPid("pid");
        bench.restart();
        bench.touch("go");

        assertThat(bench.adopt("s").result().message()).isEqualTo("Again, s");
    }

    private Recorder leaveRunning(String shell) {
        Recorder recorder = bench.run("s", BEGIN + shell);
        bench.awaitPid("pid");
        bench.restart();
        return recorder;
    }

    private Path token() {
        return Folders.list(bench.project.sessionDir("s")).stream()
                .filter(Files::isDirectory)
                .findFirst()
                .orElseThrow();
    }

    private void kill(String pidFile) {
        ProcessHandle.of(bench.awaitPid(pidFile)).orElseThrow().destroyForcibly();
        awaitDeath(pidFile);
    }

    private void awaitDeath(String pidFile) {
        long pid = bench.awaitPid(pidFile);
        await().atMost(Bench.PATIENCE).until(() -> !alive(pid));
    }
}
