package dev.noodle.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.noodle.Tools;
import dev.noodle.agents.SessionResult.Kind;
import dev.noodle.agents.Transcript.Entry;
import dev.noodle.agents.jobs.HelperCall;
import dev.noodle.config.Config;
import dev.noodle.files.Folders;
import dev.noodle.files.Json;
import dev.noodle.kit.AgentClis;
import dev.noodle.kit.ScriptedModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The four real programs, against the scripted model. */
class RealClisTest {
    private static final int REPLY = ScriptedModel.TOKENS_PER_REPLY;

    @TempDir
    static Path shared;

    private static AgentClis clis;

    @TempDir
    Path folder;

    private Bench bench;

    @BeforeAll
    static void startModel() throws IOException {
        clis = new AgentClis(shared);
    }

    @AfterAll
    static void stopModel() {
        if (clis != null) {
            clis.close();
        }
    }

    @BeforeEach
    void makeWorktree() {
        bench = new Bench(folder, clis.environment());
        git(folder, "init", "-qb", "main");
        git(folder, "commit", "-qm", "Start", "--allow-empty");
        git(folder, "worktree", "add", "-qb", "task", worktree().toString());
    }

    @AfterEach
    void endSessions() {
        bench.close();
        Folders.delete(bench.project.runtime("bin")); // JUnit warns of links that leave its folder.
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "copilot", "gemini"})
    void aResumedConversationCountsOnlyWhatIsNew(String provider) throws IOException {
        clis.model().play("Looked.", "ls");
        SessionResult first =
                ask("first", provider).prompt("Remember the heron.").result();

        assertThat(first.kind()).as(first.message()).isEqualTo(Kind.SUCCEEDED);
        assertThat(first.tokens()).isEqualTo(2 * REPLY);
        assertThat(first.usd() != null).isEqualTo(Providers.reportsCost(provider));
        assertThat(transcript("first"))
                .extracting(Entry::kind)
                .containsSubsequence(Entry.Kind.TOOL_CALL, Entry.Kind.TOOL_RESULT, Entry.Kind.MESSAGE);

        clis.model().play("Again.", "ls");
        SessionResult second = ask("second", provider)
                .prompt("Go on.")
                .resume("first")
                .budget(first.usd() == null ? null : (Double) (first.usd() * 1.2), null)
                .result();

        assertThat(second.message()).isEqualTo("Again.");
        assertThat(clis.model().lastRequest()).contains("Remember the heron.", "Go on.");
        assertThat(second.tokens()).isEqualTo(2 * REPLY);
        if (first.usd() != null) {
            assertThat(second.usd()).isCloseTo(first.usd(), within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "copilot", "gemini"})
    void aStopEndsItsShellCommandAndTheConversationCanGoOn(String provider) throws IOException {
        // Codex's sandbox numbers its processes apart, so the command is known by a lock that it holds.
        clis.model().play("Never.", "flock held sh -c 'echo >began; sleep 300'");
        Bench.Recorder recorder =
                ask("first", provider).prompt("Remember the heron.").start();
        bench.awaitLine(".worktrees/task/began");
        recorder.awaitProgress(progress -> progress.activity().contains("sleep 300"));
        bench.sessions.stop("first");

        assertThat(recorder.result().kind()).isEqualTo(Kind.STOPPED);
        assertThat(HelperCall.run(
                                List.of(
                                        "flock",
                                        "-n",
                                        worktree().resolve("held").toString(),
                                        "true"),
                                clis.environment())
                        .code())
                .isZero();

        clis.model().play("Resumed.");
        SessionResult second = ask("second", provider).resume("first").result();
        assertThat(second.message()).isEqualTo("Resumed.");
        assertThat(clis.model().lastRequest()).contains("Remember the heron.");
        assertThat(recorder.result().tokens() + second.tokens()).isBetween((long) REPLY, 2L * REPLY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "copilot", "gemini"})
    void aConversationThatIsGoneIsReplacedByAFreshOne(String provider) {
        SessionFolder earlier = new SessionFolder(bench.project.sessionDir("earlier"));
        earlier.write("session.json", Json.object().put("cli", provider));
        earlier.write(new SessionFolder.Outcome(
                SessionEnd.STOPPED,
                Usage.NONE,
                Duration.ZERO,
                new SessionFolder.Conversation(UUID.randomUUID().toString(), new Usage(50, null))));
        clis.model().play("Fresh.");

        SessionResult result = ask("next", provider).resume("earlier").result();

        assertThat(result.message()).isEqualTo("Fresh.");
        assertThat(result.tokens()).isEqualTo(REPLY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "copilot", "gemini"})
    void aRefusedKeyMakesItUnusable(String provider) {
        clis.model().fail(ScriptedModel.Failure.BAD_KEY);
        SessionResult result = ask("refused", provider).result();

        assertThat(result.kind()).as(result.message()).isEqualTo(Kind.UNUSABLE);
        assertThat(result.message()).contains("Run `" + provider);
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "copilot", "gemini"})
    void soDoesNoSignInAtAll(String provider) {
        bench.close();
        bench = new Bench(folder, clis.signedOut());
        SessionResult result = ask("nobody", provider).result();

        assertThat(result.kind()).as(result.message()).isEqualTo(Kind.UNUSABLE);
        assertThat(result.message()).contains("Run `" + provider);
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex"})
    void aUsageLimitComesWithItsReset(String provider) {
        Map<String, String> subscription = new HashMap<>(clis.environment());
        subscription.put("CLAUDE_CODE_OAUTH_TOKEN", subscription.remove("ANTHROPIC_API_KEY"));
        subscription.put("TZ", "Asia/Tokyo");
        bench.close();
        bench = new Bench(folder, subscription);
        clis.model().fail(ScriptedModel.Failure.USAGE_LIMIT);

        SessionResult result = ask("limited", provider).result();

        assertThat(result.kind()).as(result.message()).isEqualTo(Kind.USAGE_LIMIT);
        assertThat(result.resetAt()).isCloseTo(Instant.now().plusSeconds(3600), within(3, ChronoUnit.MINUTES));
    }

    @ParameterizedTest
    @EnumSource(names = {"OVERLOADED", "HANG_UP"})
    void aServiceThatFailsIsAnOutage(ScriptedModel.Failure failure) {

        clis.model().fail(failure);

        List<Bench.Recorder> sessions = Config.BUILT_IN_PROVIDERS.stream()
                .map(provider -> ask(provider, provider).start())
                .toList();

        assertThat(sessions)
                .allSatisfy(session -> assertThat(session.result().kind())
                        .as(session.result().message())
                        .isEqualTo(Kind.OUTAGE));
    }

    @Test
    void claudeStopsAtItsBudget() {
        clis.model().play("Too far.", "true", "true", "true", "touch reached");
        SessionResult result = ask("thrifty", "claude").budget(0.0001, null).result();

        assertThat(result.kind()).as(result.message()).isEqualTo(Kind.OVER_BUDGET);
        assertThat(result.usd()).isPositive();
        assertThat(worktree().resolve("reached")).doesNotExist();
    }

    @Test
    void codexWritesAllOfTheWorktreeAndNothingElseInTheProject() {
        Folders.create(worktree().resolve(".agents/skills"));
        clis.model().play("Tried.", "touch inside .agents/skills/new \"$NOODLE_PROJECT_DIR/outside\"");

        assertThat(ask("fenced", "codex").result().message()).isEqualTo("Tried.");
        assertThat(worktree().resolve("inside")).exists();
        assertThat(worktree().resolve(".agents/skills/new")).exists();
        assertThat(folder.resolve("outside")).doesNotExist();

        Folders.create(folder.resolve(".agents/skills"));
        assertThat(bench.ask("scheduler").provider("codex").result().message()).isEqualTo("Tried.");
        assertThat(folder.resolve("inside")).exists();
        assertThat(folder.resolve(".agents/skills/new")).doesNotExist();
    }

    @Test
    void versionsAreThePinnedOnes() throws IOException {
        String pins = Files.readString(Tools.root().resolve("scripts/test-tools/package.json"));
        for (String name : Providers.installed(bench.project, bench.config())) {
            String pin = Json.read(pins)
                    .path("dependencies")
                    .path(Providers.named(name).orElseThrow().npmPackage())
                    .asText("none");
            assertThat(Providers.version(bench.project, bench.config(), name))
                    .get()
                    .asString()
                    .contains(pin);
        }
        assertThat(Providers.installed(bench.project, bench.config())).isEqualTo(Config.BUILT_IN_PROVIDERS);
    }

    private Bench.Ask ask(String id, String provider) {
        return bench.ask(id)
                .provider(provider)
                .in(worktree(), folder.resolve(".git"), folder.resolve(".git/worktrees/task"));
    }

    private List<Entry> transcript(String id) {
        return new Transcript(bench.project.sessionDir(id)).read(0).entries();
    }

    private Path worktree() {
        return folder.resolve(".worktrees/task");
    }

    private static String git(Path directory, String... arguments) {
        HelperCall call = HelperCall.run(
                Stream.concat(Stream.of("git", "-C", directory.toString()), Stream.of(arguments))
                        .toList(),
                clis.environment());
        assertThat(call.code()).as(call.errors()).isZero();
        return call.output();
    }
}
