package dev.noodle.protocol;

import static java.util.stream.Collectors.joining;

import dev.noodle.markdown.Markdown;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Builds a piece of Markdown in which other people's text stays text. */
final class MarkdownBuilder {
    private final StringBuilder text = new StringBuilder();

    void heading(int level, String title) {
        block("#".repeat(level) + " " + title);
    }

    /** A paragraph that is Markdown already. */
    void block(String markdown) {
        text.append(markdown.stripTrailing()).append("\n\n");
    }

    void quoted(String content) {
        if (!content.isBlank()) {
            block(Markdown.fenced(content.stripTrailing()));
        }
    }

    void bullets(List<String> items) {
        if (!items.isEmpty()) {
            block(items.stream().map(item -> "- " + item).collect(joining("\n")));
        }
    }

    void table(List<String> header, List<List<String>> rows) {
        block(Stream.concat(Stream.of(header, Collections.nCopies(header.size(), "---")), rows.stream())
                .map(row -> "| " + String.join(" | ", row) + " |")
                .collect(joining("\n")));
    }

    /** A code span that its content can't close. */
    static String code(String content) {
        String line = content.strip().replaceAll("\\R", " ");
        String ticks = "`";
        while (line.contains(ticks)) {
            ticks += "`";
        }
        String pad = ticks.length() > 1 ? " " : "";
        return ticks + pad + line + pad + ticks;
    }

    /** A code span for a table, where even there a bar would end the cell. */
    static String cell(String content) {
        return code(content).replace("|", "\\|");
    }

    static String brief(String commit) {
        return code(commit.substring(0, Math.min(10, commit.length())));
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
