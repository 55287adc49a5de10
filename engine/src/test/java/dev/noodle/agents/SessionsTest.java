package dev.noodle.agents;

import static dev.noodle.agents.Bench.INIT;
import static dev.noodle.agents.Bench.SUCCESS;
import static dev.noodle.agents.Bench.alive;
import static dev.noodle.agents.Bench.waitFor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.noodle.agents.Bench.Recorder;
import dev.noodle.agents.SessionResult.Kind;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.kit.Namespace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sessions as real processes. */
class SessionsTest {
    private static final String EVENTS = " >>.noodle/sessions/$NOODLE_SESSION_ID/events.ndjson; ";

    private Bench bench;

    @BeforeEach
    void open(@TempDir Path folder) {
        bench = new Bench(folder.resolve("my 'odd' $project %j"));
    }

    @AfterEach
    void close() {
        bench.close();
    }

    @Test
    void aCommandAgentGetsTheWholePromptAndItsArguments() {
        bench.configure("""
                [agents.mine]
                command = ["sh", "-c", 'wc -c; pwd; echo "$0|$1"', "a b"]
                args = ["$(touch x)"]
                """);

        SessionResult result =
                bench.ask("s").provider("mine").prompt("x".repeat(300_000)).result();

        assertThat(result.kind()).isEqualTo(Kind.SUCCEEDED);
        assertThat(result.message()).isEqualTo("300000\n" + bench.root + "\na b|$(touch x)");
        assertThat(result.usd()).isNull();
    }

    @Test
    void aFailureShowsTheEndsOfBothOutputs() {
        SessionResult result =
                bench.run("s", "seq 100000; echo broken >&2; exit 7").result();

        assertThat(result.kind()).isEqualTo(Kind.FAILED);
        assertThat(result.message())
                .contains("code 7", "broken", "99999\n100000")
                .hasSizeLessThan(5000);
    }

    @Test
    void theEnvironmentIsTheUsersLessSecretsAndStaleVariables() throws IOException {
        bench.close();
        bench = new Bench(
                bench.root,
                Map.of(
                        "PATH", "/usr/bin:/bin",
                        "BOARD_TOKEN", "secret",
                        "NOODLE_PHASE", "stale",
                        "GIT_INDEX_FILE", "stale",
                        "NOODLE_NO_BROWSER", "1",
                        "LC_ALL", "C.UTF-8",
                        "NOODLE_USER_LC_ALL", ""));
        bench.configure("[tracker]\nkind = \"github\"\nproject = \"o/r\"\ntoken_env = \"BOARD_TOKEN\"\n");
        System.setProperty(
                "noodle.launcher",
                Namespace.script(bench.root.resolve("launcher"), "echo launched")
                        .toString());
        try {
            assertThat(bench.run("s", "env; noodle").result().message())
                    .contains("NOODLE_SESSION_ID=s", "NOODLE_NO_BROWSER=1", "launched")
                    .doesNotContain("secret", "stale", "LC_ALL", "noodle_");
        } finally {
            System.clearProperty("noodle.launcher");
        }
    }

    @Test
    void theUsersLocaleComesBack() {
        Project project = new Project(bench.root, Map.of("LC_ALL", "C.UTF-8", "NOODLE_USER_LC_ALL", "POSIX"));

        assertThat(AgentEnvironment.plain(project, bench.config())).isEqualTo(Map.of("LC_ALL", "POSIX"));
    }

    @Test
    void whatKeepsASessionFromStartingIsItsResult() {
        AtomicFiles.write(bench.project.sessionDir("blocked"), "a file");

        assertThat(bench.ask("missing").result())
                .matches(result ->
                        result.kind() == Kind.UNUSABLE && result.message().contains("npm install"));
        assertThat(bench.ask("elsewhere").run("true").on("sprites").result())
                .matches(result ->
                        result.kind() == Kind.UNUSABLE && result.message().endsWith("usable: process"));
        assertThat(bench.ask("nowhere")
                        .run("true")
                        .in(bench.root.resolve("gone"))
                        .result()
                        .message())
                .contains("gone does not exist");
        assertThat(bench.run("blocked", "true").result().message()).contains("could not start");
        assertThat(bench.run("nul", "echo \0").result().kind()).isEqualTo(Kind.FAILED);
    }

    @Test
    void exitZeroWithoutAResultIsNoSuccess() throws IOException {
        bench.fake("claude", "echo '" + INIT + "'", "");

        assertThat(bench.ask("s").result())
                .matches(result ->
                        result.kind() == Kind.FAILED && result.message().contains("gave no result"));
    }

    @Test
    void aStopEndsEveryKindOfDescendant() {
        Recorder recorder = bench.run("s", """
                sh -c 'trap "" TERM; echo $$ >deaf; exec sleep 300' &
                (setsid sh -c 'echo $$ >daemon; exec sleep 300' &)
                (env -i sh -c 'echo $$ >orphan; exec sleep 300' &)
                env -i setsid sh -c 'trap "" TERM; echo $$ >disguised; exec sleep 300' &
                trap 'echo >tidied; exit 0' TERM
                echo $$ >agent; wait
                """);
        List<Long> pids = Stream.of("deaf", "daemon", "orphan", "disguised", "agent")
                .map(bench::awaitPid)
                .toList();

        bench.sessions.stop("s");

        assertThat(recorder.result().kind()).isEqualTo(Kind.STOPPED);
        assertThat(pids).noneMatch(Bench::alive);
        assertThat(bench.root.resolve("tidied")).exists();
    }

    @Test
    void leftoversOfAFinishedSessionAreEndedAndOtherSessionsAreNot() {
        Recorder other = bench.run("other", waitFor("go") + "echo fine");
        SessionResult result = bench.run(
                        "s",
                        "sleep 300 & echo $! >child; (setsid sh -c 'echo $$ >daemon; exec sleep 300' &); "
                                + "until [ -s daemon ]; do sleep 0.05; done")
                .result();

        assertThat(result.kind()).isEqualTo(Kind.SUCCEEDED);
        assertThat(List.of(bench.awaitPid("child"), bench.awaitPid("daemon"))).noneMatch(Bench::alive);
        bench.touch("go");
        assertThat(other.result().message()).isEqualTo("fine");
    }

    @Test
    void aStopBeforeTheStartRunsNothing() {
        bench.sessions.stop("s");

        assertThat(bench.run("s", "touch ran").result().kind()).isEqualTo(Kind.STOPPED);
        assertThat(bench.root.resolve("ran")).doesNotExist();
    }

    @Test
    void theStageTimeoutHoldsForAllAndTheIdleTimeoutForStreams() throws IOException {
        bench.fake("claude", "echo '" + INIT + "'; sleep 300", "[limits]\nidle_timeout = \"200ms\"\n");
        Recorder silent = bench.run("silent", "echo $$ >pid; sleep 300");
        long pid = bench.awaitPid("pid");

        assertThat(bench.ask("idle").result())
                .matches(result ->
                        result.kind() == Kind.FAILED && result.message().contains("idle_timeout of 200ms"));

        bench.configure("[limits]\nidle_timeout = \"200ms\"\nstage_timeout = \"1s\"\n");
        assertThat(silent.result().kind()).isEqualTo(Kind.FAILED);
        assertThat(silent.result().message()).contains("stage_timeout of 1s");
        assertThat(alive(pid)).isFalse();
    }

    @Test
    void oneThatLingersAfterItsResultIsEndedAndTheResultStands() throws IOException {
        bench.fake("claude", "echo '" + SUCCESS + "'; echo $$ >$NOODLE_SESSION_ID; sleep 300", "");
        Recorder lingering = bench.ask("lingering").start();
        Recorder stopped = bench.ask("stopped").start();
        bench.awaitPid("stopped");
        bench.sessions.stop("stopped");

        assertThat(List.of(stopped.result(), lingering.result()))
                .allMatch(result ->
                        result.kind() == Kind.SUCCEEDED && result.message().equals("All done."));
        assertThat(alive(bench.awaitPid("lingering"))).isFalse();
    }

    @Test
    void aTokenBudgetEndsItAsSoonAsTheStreamShowsIt() throws IOException {
        bench.fake("claude", """
                spend() { echo '{"type":"assistant","message":{"usage":{"input_tokens":600},"content":[{"type":"text","text":"Step\\\\n'$1'"}]}}'; }
                spend 1; %s spend 2; sleep 300
                """.formatted(waitFor("go")), "");
        Recorder recorder = bench.ask("s").budget(null, 1000L).start();
        recorder.awaitProgress(new SessionProgress("Step 1", 600, null)::equals);
        bench.touch("go");

        assertThat(recorder.result().kind()).isEqualTo(Kind.OVER_BUDGET);
        assertThat(recorder.result().tokens()).isEqualTo(1200);
    }

    @Test
    void eventsComeAsTheyAppearAndAYieldMakesAFailureASuccess() {
        Recorder recorder = bench.run(
                "s",
                "echo '{\"type\":\"first\"}'" + EVENTS + waitFor("go")
                        + "echo '{\"type\":\"stage_yield\",\"payload\":{\"message\":\"Handed over.\"}}'" + EVENTS
                        + "exit 1");
        await().atMost(Bench.PATIENCE).until(() -> recorder.events.size() == 1);
        bench.touch("go");

        assertThat(recorder.result().kind()).isEqualTo(Kind.SUCCEEDED);
        assertThat(recorder.result().message()).isEqualTo("Handed over.");
        assertThat(recorder.events).hasSize(2).isEqualTo(recorder.result().events());
    }

    @Test
    void aYieldDoesNotUndoAStop() {
        Recorder recorder = bench.run("s", "echo '{\"type\":\"stage_yield\"}'" + EVENTS + "echo >began; sleep 300");
        bench.awaitLine("began");
        bench.sessions.stop("s");

        assertThat(recorder.result().kind()).isEqualTo(Kind.STOPPED);
    }

    @Test
    void aResumeCountsOnlyItsOwnShareOverSeveralRounds() throws IOException {
        bench.fake("claude", """
                echo "$@" >arguments; echo '%s'; n=${NOODLE_SESSION_ID#s}
                echo '{"type":"assistant","message":{"content":[{"type":"text","text":"Hm."}]}}'
                echo '{"type":"result","total_cost_usd":'$((n * n))',"modelUsage":{"m":{"inputTokens":'$((n * n))'00}}}'
                """.formatted(INIT), "");
        bench.ask("s1").result();
        bench.ask("s2").resume("s1").result();

        SessionResult third = bench.ask("s3").resume("s2").result();

        assertThat(bench.awaitLine("arguments")).contains("--resume talk");
        assertThat(third.usd()).isEqualTo(5.0);
        assertThat(third.tokens()).isEqualTo(500);

        bench.fake("codex", "echo \"$@\" >arguments", "");
        bench.ask("other").provider("codex").resume("s3").result();
        assertThat(bench.awaitLine("arguments")).doesNotContain("talk");
    }

    @Test
    void anEstimateForAKilledSessionIsNotCountedAgainWhenItsResumeReportsTheTotal() throws IOException {
        bench.fake("claude", """
    echo '%s'
    case $* in *--resume*) echo '{"type":"result","total_cost_usd":5}'; exit;; esac
    echo '{"type":"assistant","message":{"model":"m","usage":{"input_tokens":1000000},"content":[{"type":"text","text":"Hm."}]}}'
    """.formatted(INIT), "[prices.m]\ninput = 2\noutput = 9");

        assertThat(bench.ask("killed").result().cost()).isEqualTo(new Cost(2.0, true, List.of()));
        assertThat(bench.ask("resumed").resume("killed").result().cost()).isEqualTo(new Cost(3.0, false, List.of()));
    }

    @Test
    void aRuntimesCapMakesSessionsWaitTheirTurn() {
        bench.configure("[runtime.process]\nmax_concurrent = 1\n");
        Recorder first = bench.run("first", waitFor("go") + "echo >first");
        Recorder dropped = bench.run("dropped", "touch ran");
        Recorder last = bench.run("last", "cat first");
        last.awaitProgress(progress -> String.valueOf(progress.queueReason()).contains("max_concurrent = 1"));
        bench.sessions.stop("dropped");
        assertThat(dropped.result().kind()).isEqualTo(Kind.STOPPED);
        bench.touch("go");

        assertThat(List.of(first.result(), last.result())).allMatch(result -> result.kind() == Kind.SUCCEEDED);
        assertThat(bench.root.resolve("ran")).doesNotExist();
    }

    @Test
    void stopsThatRaceWithStartsAndEndsGiveOneTrueResultEach() {
        Map<String, Recorder> all = new HashMap<>();
        for (int i = 0; i < 40; i++) {
            all.put("s" + i, bench.run("s" + i, "echo done"));
            bench.sessions.stop("s" + (i - i % 2));
        }

        all.forEach((id, recorder) -> assertThat(recorder.result().message())
                .isIn(
                        Integer.parseInt(id.substring(1)) % 2 == 1
                                ? List.of("done")
                                : List.of("done", SessionEnd.STOPPED.message())));
    }
}
