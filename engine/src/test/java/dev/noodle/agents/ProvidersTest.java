package dev.noodle.agents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.Folders;
import dev.noodle.kit.Namespace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProvidersTest {
    private Bench bench;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        Namespace.script(folder.resolve("bin/claude"), "echo 1.0");
        bench = new Bench(
                folder,
                Map.of(
                        "PATH",
                        folder.resolve("bin").toString(),
                        "HOME",
                        folder.toString(),
                        "ANTHROPIC_API_KEY",
                        "dummy"));
    }

    @AfterEach
    void close() {
        bench.close();
    }

    @ParameterizedTest
    @CsvSource({"~/.claude, 1.0", "empty, 1.0", "tools, 2.0", "~/tools/claude, 2.0", "claude, 1.0", "tools/typo,"})
    void aPathIsAProgramOrAFolderThatMayHoldIt(String path, String version) throws IOException {
        Folders.create(bench.root.resolve("empty"));
        Namespace.script(bench.root.resolve("tools/claude"), "echo 2.0");
        bench.configure("[agents.claude]\npath = \"" + path + "\"\n");

        assertThat(Providers.version(bench.project, bench.config(), "claude")).isEqualTo(Optional.ofNullable(version));
        assertThat(Providers.unusable(bench.project, bench.config(), "claude").isPresent())
                .isEqualTo(version == null);
    }

    @Test
    void saysWhatIsInstalledAndWhatToDoAboutTheRest() {
        bench.configure("[agents.mine]\ncommand = [\"no-such-program\"]\n");

        assertThat(Providers.installed(bench.project, bench.config())).containsExactly("claude");
        assertThat(Providers.unusable(bench.project, bench.config(), "codex").orElseThrow())
                .contains("npm install -g @openai/codex");
        assertThat(Providers.unusable(bench.project, bench.config(), "mine").orElseThrow())
                .contains("no-such-program", "[agents.mine]");
        assertThat(Providers.unusable(bench.project, bench.config(), "cursor").orElseThrow())
                .contains("no provider \"cursor\"");
        assertThat(bench.sessions.runtimes()).containsExactly("process");
    }

    @Test
    void warnsOfAnApiKeyWithoutShowingIt() {
        assertThat(Providers.apiKeyWarning(bench.project, "claude").orElseThrow())
                .contains("ANTHROPIC_API_KEY")
                .doesNotContain("dummy");
        assertThat(Providers.apiKeyWarning(bench.project, "gemini")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            claude  | --permission-mode=dontAsk       | acceptEdits
            claude  | --dangerously-skip-permissions  | acceptEdits
            claude  | --allowed-tools=Edit            | Bash,Read
            codex   | -s danger-full-access           | workspace-write
            codex   | -c sandbox_mode=read-only       | workspace-write
            codex   | -m theirs                       | ours
            copilot | --allow-tool=write              | --allow-all-tools
            gemini  | --approval-mode auto_edit       | yolo
            """)
    void aUsersFlagReplacesOurs(String provider, String args, String ours) throws IOException {
        bench.fake(provider, "echo \"$@\" >$NOODLE_SESSION_ID", "");
        bench.ask("plain").provider(provider).model("ours").result();
        bench.fake(provider, "echo \"$@\" >$NOODLE_SESSION_ID", "args = [\"" + args.replace(" ", "\", \"") + "\"]\n");
        bench.ask("own").provider(provider).model("ours").result();

        assertThat(bench.awaitLine("plain")).contains(ours);
        assertThat(bench.awaitLine("own")).contains(args).doesNotContain(ours);
    }
}
