package dev.noodle.agents;

import static dev.noodle.agents.Bench.alive;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.kit.Namespace;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ShellRunnerTest extends Benched {

    @Test
    void givesTheCodeAndBothOutputsInOrderAndStartsCleanEachTime() {
        ShellResult failed = run("cat; echo one; echo $WORD >&2; echo three; exit 3");

        assertThat(failed).isEqualTo(new ShellResult(3, false, false, false, "one\ntwo\nthree", failed.duration()));
        ShellResult again = run("echo again");
        assertThat(again.succeeded()).isTrue();
        assertThat(again.output()).isEqualTo("again");
    }

    @Test
    void aTimeoutIsNoSuccessEvenIfTheCommandThenExitsZero() {
        ShellResult result = run("trap 'exit 0' TERM; sleep 300 & wait", Duration.ofMillis(500));

        assertThat(result.timedOut()).isTrue();
        assertThat(result.succeeded()).isFalse();
        assertThat(result.output()).endsWith("timed out after 500ms.");
    }

    @Test
    void timeAsleepIsNoTimeout() {
        // To the wall clock, a job that has slept began long ago.
        ShellResult result =
                run("touch -t 202001010000 .noodle/gate/job.process.*/started; sleep 1", Duration.ofHours(1));

        assertThat(result.succeeded()).as(result.output()).isTrue();
        assertThat(result.duration()).isLessThan(Duration.ofHours(1));
    }

    @Test
    void anInterruptEndsTheTreeAndIsKept() throws Exception {
        CompletableFuture<Boolean> stoppedAndInterrupted = new CompletableFuture<>();
        Thread thread = new Thread(() -> stoppedAndInterrupted.complete(
                run("sleep 300 & echo $! >child; wait").stopped()
                        && Thread.currentThread().isInterrupted()));
        thread.start();
        long child = bench.awaitPid("child");
        thread.interrupt();

        assertThat(stoppedAndInterrupted.get(2, TimeUnit.MINUTES)).isTrue();
        assertThat(alive(child)).isFalse();
    }

    @Test
    void anotherEngineCanStopItAndUseItsFolder() throws Exception {
        Future<ShellResult> earlier = CompletableFuture.supplyAsync(() -> run("echo $$ >pid; sleep 300"));
        long pid = bench.awaitPid("pid");
        bench.restart();

        bench.sessions.commands().stop(bench.project.runtime("gate"));

        assertThat(alive(pid)).isFalse();
        assertThat(earlier.get(2, TimeUnit.MINUTES).stopped()).isTrue();
        assertThat(run("true").succeeded()).isTrue();
    }

    @Test
    void aMissingDirectoryRunsNothingElsewhere() {
        ShellResult result = bench.sessions
                .commands()
                .run(
                        bench.project.runtime("gate"),
                        "echo ran",
                        bench.root.resolve("gone"),
                        Map.of(),
                        Bench.PATIENCE,
                        "process");

        assertThat(result.succeeded()).isFalse();
        assertThat(result.output()).contains("gone").doesNotContain("ran");
    }

    @Test
    void theProbeSaysWhatItFindsAndRunsNoCommandAgent() throws IOException {
        bench.fake("codex", "echo broken install; exit 1", "[agents.mine]\ncommand = [\"./mine\"]\n");
        Namespace.script(bench.root.resolve("mine"), "touch ran");

        RuntimeProbeResult probe = bench.sessions.probe("process", List.of("codex", "mine"), Bench.PATIENCE);

        assertThat(probe.found()).contains("project: " + bench.root, "mine: " + bench.root.resolve("mine"));
        assertThat(probe.problems()).contains("A job on the runtime process can't use codex: broken install");
        assertThat(bench.root.resolve("ran")).doesNotExist();
    }

    private ShellResult run(String shell) {
        return run(shell, Bench.PATIENCE);
    }

    private ShellResult run(String shell, Duration timeout) {
        return bench.sessions
                .commands()
                .run(bench.project.runtime("gate"), shell, bench.root, Map.of("WORD", "two"), timeout, "process");
    }
}
