package dev.noodle.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.noodle.Tools;
import dev.noodle.agents.SessionResult.Kind;
import dev.noodle.agents.Transcript.Entry;
import dev.noodle.files.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Streams recorded from the real programs, played back by a script in the program's place. */
class StreamsTest {
    private static final Path STREAMS = Tools.root().resolve("engine/src/test/resources/dev/noodle/agents/streams");

    private Bench bench;

    @BeforeEach
    void open(@TempDir Path folder) {
        bench = new Bench(folder, Map.of("PATH", "/usr/bin:/bin", "TZ", "UTC"));
    }

    @AfterEach
    void close() {
        bench.close();
    }

    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "streams/expected.csv", numLinesToSkip = 1)
    void isJudgedRightly(String stream, int exitCode, Kind kind, long tokens, Double usd, String message)
            throws IOException {
        SessionResult result = play(stream, "exit " + exitCode);

        assertThat(result.kind()).as(result.message()).isEqualTo(kind);
        assertThat(result.message()).contains(message);
        assertThat(result.tokens()).isEqualTo(tokens);
        if (usd == null) {
            assertThat(result.usd()).isNull();
        } else {
            assertThat(result.usd()).isCloseTo(usd, within(1e-9));
        }
    }

    @Test
    void everyRecordingHasItsExpectation() throws IOException {
        assertThat(Files.readAllLines(STREAMS.resolve("expected.csv")).stream()
                        .skip(1)
                        .map(row -> row.replaceFirst(",.*", ".ndjson")))
                .containsExactlyInAnyOrderElementsOf(Folders.list(STREAMS).stream()
                        .map(file -> file.getFileName().toString())
                        .filter(name -> name.endsWith(".ndjson"))
                        .toList());
    }

    @Test
    void claudeNamesItsReset() throws IOException {
        assertThat(play("claude-usage-limit", "exit 1").resetAt()).isEqualTo(Instant.ofEpochSecond(1797735693));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            or try again at 3:01 AM.                 | 2026-12-20T03:02+09:00
            or try again at 12:15 PM.                | 2026-12-20T12:16+09:00
            or try again at 12:15 AM.                | 2026-12-21T00:16+09:00
            or try again at Dec 22nd, 2026 9:44 AM.  | 2026-12-22T09:45+09:00
            Try again in 2 days 3 hours 5 minutes.   | 2026-12-22T05:05+09:00
            Your quota will reset after 1h2m30s.     | 2026-12-20T03:02:30+09:00
            or try again at 33:01 AM.                |
            Please wait and try again later.         |
            """)
    void aResetIsReadFromProse(String message, String expected) {
        assertThat(ResetTimes.in(message, ZonedDateTime.parse("2026-12-20T02:00+09:00")))
                .isEqualTo(
                        expected == null ? null : ZonedDateTime.parse(expected).toInstant());
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "copilot"})
    void aRefusedKeyIsCaughtAtItsFirstEvent(String provider) throws IOException {
        bench.fake(provider, "sed -E '/401[ ,]/q' '" + STREAMS.resolve(provider + "-401.ndjson") + "'; sleep 300", "");

        assertThat(bench.ask("s").provider(provider).result().kind()).isEqualTo(Kind.UNUSABLE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude", "codex", "copilot", "gemini"})
    void readsAsATranscript(String provider) throws IOException {
        play(provider + "-success", "");

        List<Entry> entries = new Transcript(bench.project.sessionDir("s"))
                .read(0).entries().stream()
                        .filter(entry -> !entry.text().startsWith("Model metadata"))
                        .toList();
        assertThat(entries)
                .extracting(Entry::kind)
                .containsExactly(Entry.Kind.TOOL_CALL, Entry.Kind.TOOL_RESULT, Entry.Kind.MESSAGE);
        assertThat(entries.get(0).text()).contains("echo hello >> README.md");
        assertThat(entries.get(1).text()).contains("1 file changed");
        assertThat(entries.get(2).text()).isEqualTo("Done.");
    }

    @Test
    void wordsOfAnAnswerWarningsAndNoiseAreNoLimit() throws IOException {
        bench.fake("claude", """
                cat <<'END'
                npm warn something
                {"type":"rate_limit_event","rate_limit_info":{"status":"allowed_warning","resetsAt":1797735693}}
                {"type":"rate_limit_event","rate_limit_info":{"status":"rejected","isUsingOverage":true}}
                {"type":"assistant","message":{"content":[{"type":"text","text":"Handled 429, usage limit and 401."}]}}
                {"type":"new-kind","message":[1]}
                {"type":"assistant","message":{"cont
                END
                exit 3
                """, "");

        SessionResult result = bench.ask("s").result();

        assertThat(result.kind()).isEqualTo(Kind.FAILED);
        assertThat(result.resetAt()).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
    claude  | {"type":"result","is_error":true,"api_error_status":400,"result":"Bad prompt: %s"}
    codex   | {"type":"turn.failed","error":{"message":"Bad prompt: %s"}}
    copilot | {"type":"session.error","data":{"statusCode":400,"message":"Bad prompt: %s"}}
    gemini  | {"type":"result","status":"error","error":{"message":"[API Error: Bad prompt: %s]"}}
    """)
    void aRefusalThatQuotesTheTaskIsNoOutage(String provider, String event) throws IOException {
        String task = "fix unexpected status 503, 529 Overloaded and fetch failed";
        bench.fake(provider, "echo '" + event.formatted(task) + "'; echo '" + task + "' >&2; exit 1", "");

        assertThat(bench.ask("s").provider(provider).result().kind()).isEqualTo(Kind.FAILED);
    }

    @Test
    void anOutageThatItGotOverExplainsNoLaterFailure() throws IOException {
        bench.fake("claude", """
    echo '{"type":"system","subtype":"api_retry","error_status":529}'
    echo '{"type":"assistant","error":"invalid_request","message":{"content":"Prompt is too long"}}'
    echo '{"type":"result","is_error":true,"api_error_status":400,"result":"Prompt is too long"}'
    """, "");

        assertThat(bench.ask("s").result().kind()).isEqualTo(Kind.FAILED);
    }

    @Test
    void oneThatRetriesForEverIsEndedAsAnOutage() throws IOException {
        bench.fake(
                "codex",
                "while tail -n 1 '" + STREAMS.resolve("codex-unreachable.ndjson") + "'; do sleep 0.1; done",
                "[limits]\nidle_timeout = '1s'");

        assertThat(bench.ask("s").provider("codex").result().kind()).isEqualTo(Kind.OUTAGE);
    }

    @Test
    void aFailureHoldsItsCauseFromEitherOutput() throws IOException {
        bench.fake("claude", """
    echo '{"type":"assistant","message":{"content":[{"type":"text","text":"Working"}]}}'
    printf '\\033[31mwrite: ENOSPC\\033[0m\\n' >&2; seq 5000 >&2; echo 'out of memory'
    echo '{"type":"result","subtype":"error_during_execution"}'
    """, "");

        assertThat(bench.ask("s").result().message())
                .contains("\nwrite: ENOSPC\n", "4999\n5000", "out of memory")
                .doesNotContain("Working");
    }

    @Test
    void aReplyToldInSeveralEventsCountsOnce() throws IOException {
        bench.fake("claude", """
                for reply in a:10 b:100 a:10 a:15; do
                  echo '{"type":"assistant","message":{"id":"'${reply%:*}'","usage":{"output_tokens":'${reply#*:}'}}}'
                done
                """, "");

        assertThat(bench.ask("s").result().tokens()).isEqualTo(115);
    }

    @Test
    void geminisPiecesMakeOneMessage() throws IOException {
        bench.fake("gemini", """
                say() { echo '{"type":"message","role":"assistant","delta":true,"content":"'"$1"'"}'; }
                say 'VERDICT: FAIL, perhaps'
                echo '{"type":"tool_use","tool_name":"look"}'
                say VERD; say 'ICT:'; say ' '; say PASS
                printf '{"type":"result","status":"success"}'
                """, "");

        assertThat(bench.ask("s").provider("gemini").result().message()).isEqualTo("VERDICT: PASS");
        assertThat(new Transcript(bench.project.sessionDir("s")).tail(1).entries())
                .containsExactly(new Entry(Entry.Kind.MESSAGE, "VERDICT: PASS"));
    }

    private SessionResult play(String stream, String end) throws IOException {
        String provider = stream.substring(0, stream.indexOf('-'));
        bench.fake(provider, "cat '" + STREAMS.resolve(stream + ".ndjson") + "'; " + end, "");
        return bench.ask("s").provider(provider).result();
    }
}
