package dev.noodle.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.noodle.agents.SessionResult.Kind;
import dev.noodle.kit.ScriptedModel;
import java.io.IOException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real opencode and Copilot over ACP, against the scripted model. */
class RealAcpTest extends WithRealClis {
    @BeforeAll
    void addOpencode() throws IOException {
        clis.withOpencode();
    }

    @BeforeEach
    void nameAgents() {
        bench.configure("""
                agents.open = {command = ["opencode", "acp"], protocol = "acp", mode = "build"}
                agents.pilot = {command = ["copilot", "--acp"], protocol = "acp"}
                """);
    }

    /** A reply costs $0.000492. Opencode tells nothing of the one whose command was cancelled. */
    @ParameterizedTest
    @CsvSource({"open, anthropic/claude-sonnet-4-5, 1, false", "pilot, claude-sonnet-4.5, 2, true"})
    void aStoppedSessionEndsItsCommandAndGoesOnWithNewWords(
            String provider, String model, int replies, boolean estimated) throws IOException {
        clis.model().play("Never.", "echo $$ >pid; sleep 300");
        Bench.Recorder first = bench.ask("first")
                .provider(provider)
                .model(model)
                .prompt("Remember the heron.")
                .start();
        long command = bench.awaitPid("pid");
        first.awaitProgress(progress -> progress.activity().contains("sleep 300"));
        bench.sessions.stop("first");

        assertThat(first.result().kind()).isEqualTo(Kind.STOPPED);
        assertThat(Bench.alive(command)).isFalse();

        clis.model().play("Resumed.");
        SessionResult second = bench.ask("second")
                .provider(provider)
                .model(model)
                .prompt("Go left.")
                .resume("first")
                .result();

        assertThat(second.message()).isEqualTo("Resumed.");
        assertThat(clis.model().lastRequest()).contains("Remember the heron.", "Go left.");
        assertThat(second.tokens()).isEqualTo(ScriptedModel.TOKENS_PER_REPLY);
        assertThat(second.cost().estimated()).isEqualTo(estimated);
        assertThat(first.result().spend().plus(second.spend()).usd()).isCloseTo(replies * 0.000492, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"open", "pilot"})
    void aBadKeyCostsNoAttempt(String provider) {
        clis.model().fail(ScriptedModel.Failure.BAD_KEY);

        SessionResult result = bench.ask("s").provider(provider).result();

        assertThat(result.kind()).as(result.message()).isEqualTo(Kind.UNUSABLE);
        assertThat(result.message()).contains("is not signed in");
    }
}
