package dev.noodle.brain.notes;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NotesTest {
    private final Vault vault = new Vault();

    @ParameterizedTest
    @CsvSource({
        "top,top.md",
        "TOP.md,top.md",
        "same,a/same.md",
        "b/same,deep/b/same.md",
        "/b/same,",
        "./same,a/same.md",
        "../deep/b/same,deep/b/same.md",
        "./top,a/top.md",
        "./pic.png,",
        "op,",
        "top#Part|alias,top.md",
        "#Part,a/from.md",
        "pic.png,deep/pic.png",
        "pic,",
        "v1.2,v1.2.md",
        "caf\u00e9,cafe\u0301.md",
        "../../top,"
    })
    void linksResolveAsInObsidian(String target, String expected) {
        LinkResolver resolver = new LinkResolver(List.of(
                "top.md",
                "a/top.md",
                "0/same.md",
                "a/same.md",
                "deep/b/same.md",
                "deep/pic.png",
                "v1.2.md",
                "cafe\u0301.md"));
        assertThat(resolver.resolve(target, "a/from.md")).isEqualTo(Optional.ofNullable(expected));
    }

    @Test
    void knowsTitlesAndBacklinks() {
        vault.with("a.md", "---\ntitle: First\nsee: \"[[c]]\"\n---\n# Other")
                .with("b.md", "# Second\n| x |\n|---|\n| ![[c\\|it]] |\n")
                .with("c.md", "[[c]]")
                .with("d.md", "`[[c]]`\n\n    [[c]]")
                .with("n/e.md", "[it](../c.md)")
                .with(".obsidian/x.md", "[[c]]");
        Notes notes = Notes.read(vault.brain);
        assertThat(notes.paths()).extracting(notes::title).containsExactly("First", "Second", "c", "d", "e");
        assertThat(notes.backlinks("c.md")).containsExactly("a.md", "b.md", "n/e.md");
    }

    @Test
    void symlinksAreFollowedOnlyInsideTheProject() throws IOException {
        vault.with("a.md", "").with("../docs/in.md", "").with("/outside/secret.md", "# Secret");
        Files.createSymbolicLink(vault.brain.resolve("docs"), vault.brain.resolve("../docs"));
        Files.createSymbolicLink(vault.brain.resolve("loop"), vault.brain);
        Files.createSymbolicLink(vault.brain.resolve("out"), vault.brain.resolve("/outside"));
        Files.createSymbolicLink(vault.brain.resolve("principles.md"), vault.brain.resolve("/outside/secret.md"));
        Notes notes = Notes.read(vault.brain);
        assertThat(notes.paths()).containsExactly("a.md", "docs/in.md");
        assertThat(notes.warnings()).hasSize(2);
        assertThat(notes.title("out/secret.md")).isEqualTo("secret");
        assertThat(Principles.read(vault.brain).text()).isEmpty();
        assertThat(BrainSearch.find(vault.project, vault.config(), "secret", 5)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# P\n## 1. Go small\n- a\n## Prove it\n",
                "## Core\n- **Go small.** Because.\n- **Prove it**: run it.\n",
                "1. Go small. Because.\n2. Prove it\n"
            })
    void principlesHaveNames(String text) {
        assertThat(Principles.read(vault.with("principles.md", text).brain).names())
                .containsExactly("Go small", "Prove it");
    }

    @Test
    void principlesAreBounded() {
        vault.with("principles.md", "## Core\n- [[principles/a]]\n")
                .with("principles/a.md", "---\nx: 1\n---\nFirst.\n")
                .with("principles/b.md", "Long.\n".repeat(9000))
                .with("principles/c.md", "Last.");
        Principles principles = Principles.read(vault.brain);
        assertThat(principles.names()).containsExactly("a", "b", "c");
        assertThat(principles.text())
                .hasSizeLessThanOrEqualTo(Principles.MAX_CHARS)
                .contains("First.", "Cut short")
                .doesNotContain("x: 1");
    }
}
