package dev.noodle.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.noodle.files.BadInput;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TomlEditsTest {
    private static String add(String toml) {
        return TomlEdits.add(toml, "git.land", TextNode.valueOf("x"), "why");
    }

    /** What is added stands between angle brackets, and a tilde is a line end. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            `<[git]~land = "x" # why~>`
            `mode = "auto" # Mine~<~[git]~land = "x" # why~>`
            `mode = "auto"<~~[git]~land = "x" # why~>`
            `[git] # Mine~branch = "b"~# remote = "r"~<land = "x" # why~>~# Next~[limits]~`
            `[ "git" ]<~land = "x" # why>`
            `[git]~<land = "x" # why~>a = [~1,~~2]~`
            `a = '''~[git]~git.b = 1~'''~<~[git]~land = "x" # why~>`
            `# [git]~<git.land = "x" # why~>git.branch = "b"~[limits]~`
            `[other]~git.a = 1~<~[git]~land = "x" # why~>`
            `git = {< land = "x",> branch = "b" }~`
            `git = {< land = "x" >}~`
            `[git.more]~a = 1~<~[git]~land = "x" # why~>`
            """)
    void onlyTheKeyIsAddedHoweverTheTableIsWritten(String marked) {
        String before = marked.replaceAll("<.*>", "");
        for (String newline : before.contains("~") ? List.of("\n", "\r\n") : List.of("\n")) {
            assertThat(TomlEdits.has(before.replace("~", newline), "git.land")).isFalse();
            String after = add(before.replace("~", newline));
            assertThat(after).isEqualTo(marked.replaceAll("[<>]", "").replace("~", newline));
            assertThat(TomlEdits.has(after, "git.land")).isTrue();
        }
    }

    @Test
    void aSpellingThatIsNotFoundIsRefused() {
        assertThatThrownBy(() -> add("[\"\\u0067it\"]\nbranch = \"b\"\n"))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("yourself: land = \"x\"");
    }
}
