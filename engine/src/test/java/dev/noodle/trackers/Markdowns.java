package dev.noodle.trackers;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Odd Markdown for the boards' writers, the same on every run. */
public final class Markdowns {
    private static final List<String> PARTS = List.of(
            "\n",
            "\n\n",
            "\n  ",
            "\n    ",
            "- ",
            "1. ",
            "> ",
            "# ",
            "**",
            "*",
            "`",
            "```",
            "~~",
            "word",
            " ",
            "---",
            "\n| a | b |\n|---|---|\n",
            "|",
            "[x](https://example.com)",
            "[x](javascript:alert(1))",
            "![](a.png)",
            "<script>",
            "<img src=x onerror=y>",
            "<!-- c -->",
            "&amp;",
            "\\",
            "[ ] ",
            "🍜",
            "  \n");

    private Markdowns() {}

    public static Stream<String> samples() {
        Random random = new Random(1);
        return Stream.concat(
                Stream.of(
                        "",
                        "> ".repeat(3_000) + "deep",
                        "- ".repeat(3_000) + "deep",
                        "a <!-- " + "x".repeat(9_000) + " -->"),
                Stream.generate(() -> random.ints(random.nextInt(30), 0, PARTS.size())
                                .mapToObj(PARTS::get)
                                .collect(joining()))
                        .limit(400));
    }
}
