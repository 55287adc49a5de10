package dev.noodle.agents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.kit.Namespace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
        assertThat(warnings("claude")).contains("ANTHROPIC_API_KEY").doesNotContain("dummy");
        assertThat(warnings("gemini")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            claude  | --permission-mode=dontAsk       | acceptEdits
            claude  | --dangerously-skip-permissions  | acceptEdits
            claude  | --allowed-tools=Edit            | Bash,Read
            codex   | -s danger-full-access           | permissions.noodle
            codex   | -c sandbox_mode=read-only       | permissions.noodle
            codex   | -c sandbox_workspace_write.network_access=false | permissions.noodle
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

    @Test
    void codexsOwnSandboxSettingsHold() throws IOException {
        write(".codex/config.toml", "[sandbox_workspace_write]\nnetwork_access = false\nwritable_roots = ['/data']");
        bench.fake("codex", "echo \"$@\" >arguments", "");
        bench.ask("s").provider("codex").result();

        assertThat(bench.awaitLine("arguments")).contains("network={enabled=false}", "\"/data\"=\"write\"");
    }

    @Test
    void instructionsThatAreSharedGetNoWarning() throws IOException {
        write("AGENTS.md", "Be brief.");
        write("CLAUDE.md", "Be kind.");
        assertThat(warnings("claude")).contains("add the line @AGENTS.md to CLAUDE.md");
        assertThat(warnings("gemini")).contains("ln -s AGENTS.md GEMINI.md");
        assertThat(warnings("codex")).isEmpty();

        write("CLAUDE.md", "@AGENTS.md");
        Files.createSymbolicLink(bench.root.resolve("GEMINI.md"), Path.of("AGENTS.md"));
        assertThat(warnings("claude") + warnings("gemini")).doesNotContain("AGENTS.md");
    }

    @Test
    void warnsOfWhatClaudeWillBeDeniedUntilItIsAllowed() {
        write(".mcp.json", "{\"mcpServers\": {\"db\": {}}}");
        bench.configure("agents.claude.args = ['--allowedTools', 'WebFetch']");
        assertThat(warnings("claude")).contains("can't run tests", "add \"mcp__db\" to agents.claude.tools");

        bench.configure("agents.claude.tools = ['mcp__db']");
        assertThat(warnings("claude")).doesNotContain("agents.claude");
    }

    @Test
    void warnsOfAProjectsSettingsUntilItsFolderIsTrusted() {
        write(".claude/settings.json", "{\"permissions\": {\"allow\": [\"mcp__db\"]}}");
        write(".codex/config.toml", "");
        assertThat(List.of(warnings("claude"), warnings("codex"))).allMatch(text -> text.contains("until you trust"));

        write(".claude.json", "{\"projects\": {\"%s\": {\"hasTrustDialogAccepted\": true}}}".formatted(bench.root));
        write(".codex/config.toml", "projects.'%s'.trust_level = 'trusted'".formatted(bench.root));
        assertThat(warnings("claude") + warnings("codex")).doesNotContain("until you trust");
    }

    private void write(String file, String text) {
        AtomicFiles.write(bench.root.resolve(file), text);
    }

    private String warnings(String provider) {
        return String.join("\n", Providers.warnings(bench.project, bench.config(), provider));
    }
}
