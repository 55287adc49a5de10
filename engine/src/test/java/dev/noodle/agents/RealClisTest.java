package dev.noodle.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.noodle.Tools;
import dev.noodle.agents.SessionResult.Kind;
import dev.noodle.agents.Transcript.Entry;
import dev.noodle.agents.jobs.HelperProgramRun;
import dev.noodle.agents.jobs.JobRecords;
import dev.noodle.config.Config;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.Json;
import dev.noodle.kit.Namespace;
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
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The four real programs, against the scripted model. */
class RealClisTest extends WithRealClis {
    private static final int REPLY = ScriptedModel.TOKENS_PER_REPLY;

    @BeforeEach
    void makeWorktree() {
        git(folder, "init", "-qb", "main");
        git(folder, "commit", "-qm", "Start", "--allow-empty");
        git(folder, "worktree", "add", "-qb", "noodle/task", worktree().toString());
    }

    @ParameterizedTest
    @CsvSource({"claude, 0.001296", "codex, 0.0008", "copilot, 0.000984", "gemini, 0.00065"})
    void aResumedConversationCountsOnlyWhatIsNew(String provider, double dollars) throws IOException {
        // Codex's default model has no bundled price.
        bench.configure("prices.'gpt-6.3-astra' = {input = 2, output = 10}");
        clis.model().play("Looked.", "ls");
        SessionResult first =
                ask("first", provider).prompt("Remember the heron.").result();

        assertThat(first.kind()).as(first.message()).isEqualTo(Kind.SUCCEEDED);
        assertThat(first.tokens()).isEqualTo(2 * REPLY);
        assertThat(first.usd()).isCloseTo(dollars, within(1e-9));
        assertThat(first.cost().estimated()).isEqualTo(!provider.equals("claude"));
        assertThat(transcript("first"))
                .extracting(Entry::kind)
                .containsSubsequence(Entry.Kind.TOOL_CALL, Entry.Kind.TOOL_RESULT, Entry.Kind.MESSAGE);

        clis.model().play("Again.", "ls");
        SessionResult second = ask("second", provider)
                .prompt("Go on.")
                .resume("first")
                .budget(dollars * 1.2, null)
                .result();

        assertThat(second.message()).isEqualTo("Again.");
        assertThat(clis.model().lastRequest()).contains("Remember the heron.", "Go on.");
        assertThat(second.tokens()).isEqualTo(2 * REPLY);
        assertThat(second.usd()).isCloseTo(dollars, within(1e-9));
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
        assertThat(HelperProgramRun.run(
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
                Cost.UNKNOWN,
                List.of(),
                Duration.ZERO,
                new SessionFolder.Conversation(UUID.randomUUID().toString(), new Usage(50, null, Map.of()))));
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
    void claudeGetsToFinishAfterASlowCommandInTheBackground() {
        // Longer than a program may linger after its last result.
        clis.model()
                .play(
                        "Waiting.",
                        ScriptedModel.call(
                                "Bash", Json.object().put("command", "sleep 11").put("run_in_background", true)));
        Bench.Recorder session = ask("patient", "claude").start();
        session.awaitProgress(progress -> progress.activity().equals("Waiting."));
        clis.model().play("Finished.", "touch rest");

        assertThat(session.result().message()).isEqualTo("Finished.");
        assertThat(worktree().resolve("rest")).exists();
    }

    @Test
    void aWaitThatIsCutShortIsNoSuccess() {
        clis.model()
                .play(
                        "Waiting.",
                        ScriptedModel.call(
                                "Bash",
                                Json.object().put("command", "sleep 300").put("run_in_background", true)));
        Bench.Recorder session = ask("cut", "claude").start();
        await().atMost(Bench.PATIENCE)
                .until(() -> JobRecords.read(bench.project.sessionDir("cut").resolve("stdout.log"))
                        .contains("total_cost_usd"));
        bench.configure("limits.idle_timeout = '1ms'");

        assertThat(session.result().kind()).isEqualTo(Kind.FAILED);
        assertThat(session.result().message()).contains("waiting for: sleep 300");
    }

    @Test
    void claudeMaySearchTheWebAndUseTheToolsThatItIsGiven() throws IOException {
        AtomicFiles.write(worktree().resolve("server.js"), """
    require('readline').createInterface({input: process.stdin}).on('line', line => {
      const {id, method, params} = JSON.parse(line);
      const result = {
        initialize: {protocolVersion: params?.protocolVersion, capabilities: {tools: {}}, serverInfo: {name: 's', version: '1'}},
        'tools/list': {tools: [{name: 'ask', inputSchema: {type: 'object'}}]},
        'tools/call': {content: [{type: 'text', text: 'forty-two'}]},
      }[method];
      if (id !== undefined) console.log(JSON.stringify({jsonrpc: '2.0', id, ...(result ? {result} : {error: {code: -32601, message: 'unknown'}})}));
    });
    """);
        String server = "{\"command\": \"node\", \"args\": [\"server.js\"]}";
        AtomicFiles.write(
                worktree().resolve(".mcp.json"), "{\"mcpServers\": {\"db\": %s, \"other\": %<s}}".formatted(server));
        bench.configure("agents.claude.tools = ['mcp__db']");
        clis.model()
                .play(
                        "Asked.",
                        ScriptedModel.call("WebSearch", Json.object().put("query", "herons")),
                        ScriptedModel.call("mcp__db__ask", Json.object()),
                        ScriptedModel.call("mcp__other__ask", Json.object()));

        SessionResult result = ask("curious", "claude").result();

        assertThat(result.denied()).containsExactly("mcp__other__ask");
        assertThat(clis.model().lastRequest()).contains("Web search results", "forty-two");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    claude  | --allowedTools=Bash(git *) | Bash(touch *)
    copilot | --allow-tool=shell(git:*)  | shell(touch)
    gemini  | --approval-mode=auto_edit  | run_shell_command(touch)
    """)
    void aNarrowerListStillAllowsNoodleAndWhatItDeniesIsReported(String provider, String args, String tool)
            throws IOException {
        bench.configure("[agents.%s]\nargs = ['%s']\ntools = ['%s']".formatted(provider, args, tool));
        clis.model().play("Tried.", "noodle brain search x", "touch allowed", "node -e 1");
        System.setProperty(
                "noodle.launcher",
                Namespace.script(folder.resolve("launcher"), "touch asked").toString());
        try {
            assertThat(ask("narrow", provider).result().denied())
                    .singleElement()
                    .asString()
                    .endsWith(" node -e 1");
        } finally {
            System.clearProperty("noodle.launcher");
        }

        assertThat(List.of("asked", "allowed"))
                .allSatisfy(file -> assertThat(worktree().resolve(file)).exists());
    }

    @Test
    void copilotRunsCommandsThatNameOutsidePathsAndStartsTheProjectsServers() {
        AtomicFiles.write(
                worktree().resolve(".mcp.json"),
                "{\"mcpServers\": {\"db\": {\"command\": \"touch\", \"args\": [\"started\"]}}}");
        clis.model().play("Ran.", "/usr/bin/env touch ran");

        assertThat(ask("free", "copilot").result().denied()).isEmpty();
        assertThat(List.of("ran", "started"))
                .allSatisfy(file -> assertThat(worktree().resolve(file)).exists());
    }

    @Test
    void codexCanRunTestsAndUseGitButMovesNoBranchOfTheUsers() {
        AtomicFiles.write(folder.resolve("pom.xml"), "");
        git(folder, "add", "pom.xml");
        git(folder, "commit", "-qm", "Add a build");
        git(folder, "branch", "mine", "main~");
        git(folder, "pack-refs", "--all");
        Folders.create(worktree().resolve(".codex"));
        String before = git(folder, "rev-parse", "main", "mine");
        clis.model().play("Tried.", """
    node -e 'const s = require("net").createServer().listen(0, "127.0.0.1", () => s.close())' && touch listened
    touch ~/.m2/cached ~/uncached .codex/edited
    git cherry-pick main; git commit -m Own --allow-empty
    git update-ref refs/heads/mine HEAD; git update-ref refs/heads/main HEAD; git branch -D mine
    git config hook.set yes""");

        assertThat(ask("tester", "codex").result().message()).isEqualTo("Tried.");

        assertThat(List.of(
                        worktree().resolve("listened"),
                        worktree().resolve(".codex/edited"),
                        clis.home().resolve(".m2/cached")))
                .allSatisfy(file -> assertThat(file).exists());
        assertThat(clis.home().resolve("uncached")).doesNotExist();
        assertThat(git(worktree(), "log", "--format=%s")).isEqualTo("Own\nAdd a build\nStart");
        assertThat(git(folder, "rev-parse", "main", "mine")).isEqualTo(before);
        assertThat(git(folder, "config", "--list")).doesNotContain("hook.set");
    }

    @Test
    void aCherryPickOfCodexsComesToItsEnd() {
        git(folder, "commit", "-qm", "Pick me", "--allow-empty");
        clis.model().play("Picked.", "git cherry-pick --allow-empty main");

        assertThat(ask("picker", "codex").result().message()).isEqualTo("Picked.");

        assertThat(git(worktree(), "log", "-1", "--format=%s")).isEqualTo("Pick me");
        assertThat(git(worktree(), "status")).doesNotContain("cherry-pick");
    }

    @Test
    void codexIsStoppedAtItsBudgetAndItsModelIsNamedIfItHasNoPrice() {
        clis.model().play("Too far.", "sleep 2", "sleep 300");

        SessionResult result = ask("thrifty", "codex").budget(null, 1L).result();

        assertThat(result.kind()).as(result.message()).isEqualTo(Kind.OVER_BUDGET);
        assertThat(result.cost()).isEqualTo(new Cost(null, false, List.of("gpt-6.3-astra")));
    }

    @ParameterizedTest
    @CsvSource({"claude, AGENTS.md CLAUDE.md", "codex, CLAUDE.md", "copilot, CLAUDE.md", "gemini, AGENTS.md"})
    void aWarningSaysTrulyWhichInstructionsAreNotRead(String provider, String files) throws IOException {
        for (String file : files.split(" ", -1)) {
            Stream.of(folder, worktree())
                    .forEach(place -> AtomicFiles.write(place.resolve(file), "Rule-of-" + file.charAt(0)));
        }
        clis.model().play("Read.");
        ask("reader", provider).result();

        String warnings = String.join("\n", Providers.warnings(bench.project, bench.config(), provider));
        for (String file : files.split(" ", -1)) {
            assertThat(warnings.contains("won't read the instructions in " + file))
                    .as(file)
                    .isEqualTo(!clis.model().lastRequest().contains("Rule-of-" + file.charAt(0)));
        }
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
                .in(
                        worktree(),
                        Stream.of("worktrees/task", "objects", "refs", "logs")
                                .map(folder.resolve(".git")::resolve)
                                .toArray(Path[]::new));
    }

    private List<Entry> transcript(String id) {
        return new Transcript(bench.project.sessionDir(id)).read(0).entries();
    }

    private Path worktree() {
        return folder.resolve(".worktrees/task");
    }

    private String git(Path directory, String... arguments) {
        HelperProgramRun call = HelperProgramRun.run(
                Stream.concat(Stream.of("git", "-C", directory.toString()), Stream.of(arguments))
                        .toList(),
                clis.environment());
        assertThat(call.code()).as(call.errors()).isZero();
        return call.output();
    }
}
