package dev.noodle.brain.notes;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BrainSearchTest {
    private final Vault vault = new Vault()
            .with(
                    "notes/oauth.md",
                    "# OAuth tokens\n\n" + "Filler words. ".repeat(50) + "Refresh tokens rotate on each use.\n")
            .with("notes/css.md", "# Styles\n\nDesign tokens live in the theme_file.css of the café.\n")
            .with("plans/x/overview.md", "Cache the pages. 日本語の検索")
            .with("todos.md", "1. [ ] Refresh token rotation\n")
            .with("binary.md", "token\0")
            .with("../.protocols/todo-1/handoff.md", "# Handoff\nWe cached too much.")
            .with("../.protocols/todo-1/progress.md", "cache");

    private List<BrainSearch.Hit> find(String query, int limit) {
        return BrainSearch.find(vault.project, vault.config(), query, limit);
    }

    @Test
    void ranksByStemsOfAnyWord() {
        List<BrainSearch.Hit> hits = find("refresh token rotation", 10);
        assertThat(hits)
                .extracting(BrainSearch.Hit::path)
                .containsExactly("brain/notes/oauth.md", "brain/notes/css.md");
        assertThat(hits.get(0).title()).isEqualTo("OAuth tokens");
        assertThat(hits.get(0).excerpt()).startsWith("…").endsWith("Refresh tokens rotate on each use.");
        assertThat(find("the caching", 10))
                .extracting(BrainSearch.Hit::title)
                .containsExactlyInAnyOrder("x", "Handoff");
        assertThat(find("token", 1)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-design", "NOT \"design", "title:(design~ [a TO z]) \\", "CAFE", "theme", "検索"})
    void aQueryIsOnlyWords(String query) {
        assertThat(find(query, 10)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "*:*", "absent"})
    void noWordMatchesNothing(String query) {
        assertThat(find(query, 10)).isEmpty();
    }

    @Test
    void aVeryLongQueryIsFine() {
        String words = IntStream.range(0, 5000).mapToObj(n -> "w" + n).collect(joining(" "));
        vault.with("long.md", words);
        assertThat(find(words + " " + "x".repeat(50_000), Integer.MAX_VALUE))
                .extracting(BrainSearch.Hit::path)
                .containsExactly("brain/long.md");
    }

    @Test
    void theWordsThatMatchAreMarkedInAnyForm() {
        assertThat(BrainSearch.marked("The Otters swim, and an otter's max_age is 9.", "the otter age"))
                .containsExactly("The ", "Otters", " swim, and an ", "otter", "'s max_", "age", " is 9.");
    }
}
