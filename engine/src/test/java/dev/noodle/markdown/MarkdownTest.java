package dev.noodle.markdown;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.vladsch.flexmark.html.HtmlRenderer;
import com.vladsch.flexmark.parser.Parser;
import dev.noodle.files.BadInput;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarkdownTest {
    private static final String NOTE = """
            ---
            title: "# no heading [[no-link]]"
            ---
            # Top 🍜

            See [[notes/a#Part|the part]], [b](docs/b.md#top) and `[[quoted]] <!-- quoted -->`.

            ## Phase 1: `x` ##
            <!-- wave: 1 | validate: mvn --quiet --> <!-- [[hidden]] -->

            ```
            ## Not a heading
            ```

            ### Deeper

            7. [ ] first
               - nested

            > - quoted

            Rows
            ----

            | # | Title |
            |-|---|
            | 1 | a \\| b [[c\\|d]] |
            | 2 | |
            """;

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r"})
    void locatesEverythingWhateverTheLineEnds(String newline) {
        String text = NOTE.replace("\n", newline);
        Markdown note = Markdown.parse(text, "note.md");

        assertThat(note.headings())
                .extracting(Markdown.Heading::level, Markdown.Heading::text, Markdown.Heading::line)
                .containsExactly(
                        tuple(1, "Top 🍜", 4),
                        tuple(2, "Phase 1: `x`", 8),
                        tuple(3, "Deeper", 15),
                        tuple(2, "Rows", 22));
        assertThat(note.section(note.headings().get(1))).startsWith("<!-- wave").endsWith("quoted" + newline + newline);
        assertThat(note.section(note.headings().get(3))).startsWith(newline + "| # |");
        assertThat(note.comments())
                .extracting(Markdown.Comment::text, Markdown.Comment::line)
                .containsExactly(tuple("wave: 1 | validate: mvn --quiet", 9), tuple("[[hidden]]", 9));
        assertThat(note.links())
                .extracting(
                        link -> text.substring(link.targetStart(), link.targetEnd()),
                        Markdown.Link::anchor,
                        Markdown.Link::label,
                        Markdown.Link::wiki)
                .containsExactly(
                        tuple("notes/a", "Part", "the part", true),
                        tuple("docs/b.md", "top", "b", false),
                        tuple("c", "", "d", true));
        assertThat(note.items())
                .extracting(
                        item -> text.substring(item.start(), item.end()), Markdown.Item::depth, Markdown.Item::quoted)
                .containsExactly(
                        tuple("7. [ ] first" + newline + "   - nested", 0, false),
                        tuple("- nested", 1, false),
                        tuple("- quoted", 0, true));
        assertThat(note.tables().get(0).header().cells()).containsExactly("#", "Title");
        assertThat(note.tables().get(0).rows())
                .containsExactly(
                        new Markdown.Row(List.of("1", "a | b [[c|d]]"), 27), new Markdown.Row(List.of("2", ""), 28));
        assertThat(note.isCode(text.indexOf("Not a heading"))).isTrue();
        assertThat(note.isCode(text.indexOf("[[quoted"))).isTrue();
        assertThat(note.isCode(text.indexOf("Deeper"))).isFalse();
        assertThat(note.unclosed()).isEmpty();
    }

    @Test
    void findsACommentThatWrapsInsideAParagraph() {
        Markdown note = Markdown.parse("Text <!-- one\ntwo [[x]] --> more <!-- stray\n\nlater -->\n", "n.md");
        assertThat(note.comments()).extracting(Markdown.Comment::text).containsExactly("one\ntwo [[x]]");
        assertThat(note.links()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"````java,````", "~~~,~~~", "<!-- note,-->", "<pre>,</pre>"})
    void namesWhatWouldCloseAnOpenBlock(String opener, String closer) {
        assertThat(Markdown.parse("text\n\n" + opener + "\nmore\n\nand more\n", "n.md")
                        .unclosed())
                .contains(new Markdown.Unclosed(3, closer));
    }

    @Test
    void refusesWhatIsBeyondItsLimits() {
        assertThatThrownBy(() -> Markdown.parse("- x\n".repeat(50_001), "n.md"))
                .hasMessageContaining("50,000 list items");
        assertThatThrownBy(() -> Markdown.parse("# H\n" + "[a](".repeat(100_000), "n.md"))
                .hasMessageStartingWith("n.md:2: this paragraph");
        String stairs =
                IntStream.range(0, 1000).mapToObj(i -> "  ".repeat(i) + "- x\n").collect(Collectors.joining());
        assertThatThrownBy(() -> Markdown.parse(stairs, "n.md"))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("n.md:101: lists");
        assertThatThrownBy(() -> Markdown.parse("- ".repeat(3000) + "x", "n.md"))
                .hasMessageContaining("100 levels");
        assertThatThrownBy(() -> Markdown.parse("x\n".repeat(200_001), "n.md")).hasMessageContaining("200,000 lines");
        assertThatThrownBy(() -> Markdown.parse("[a](b \"" + "t".repeat(100_000) + "\")", "n.md"))
                .isInstanceOf(BadInput.class)
                .hasMessageStartingWith("n.md: holds a link");
    }

    @Test
    void escapesOnlyWhatMarkdownWouldRead() {
        assertThat(Markdown.inline(" Fix snake_case in C# & more (#4)\r\n now "))
                .isEqualTo("Fix snake_case in C# & more (#4) now");
        assertThat(Markdown.inline("1. <!-- a|b -->")).isEqualTo("1\\. \\<!-- a\\|b --\\>");
    }

    @Provide
    Arbitrary<String> markup() {
        return Arbitraries.of(
                        "a", "b c", " ", "\n", "\n\n", "\r", "`", "```", "````\n", "~~~", "*", "_", "__", "[", "]",
                        "[[", "]]", "(x)", "<!--", "-->", "<b>", "&amp;", "#", "# ", "- ", "---", "1. ", "2)", "> ",
                        "|", "\\", "    ", "=", "+", "!")
                .list()
                .ofMaxSize(12)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "1", tries = 1000)
    void inlineTextRendersAsItself(@ForAll("markup") String typed) {
        String plain = typed.replaceAll("\\s+", " ").strip();
        String html =
                HtmlRenderer.builder().build().render(Parser.builder().build().parse(Markdown.inline(typed)));
        String escaped = plain.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        assertThat(html).isEqualTo(plain.isEmpty() ? "" : "<p>" + escaped + "</p>\n");
    }

    @Property(seed = "2", tries = 500)
    void nothingEscapesAFence(@ForAll("markup") String content) {
        Markdown note = Markdown.parse(Markdown.fenced(content) + "# After\n", "n.md");
        assertThat(note.headings()).extracting(Markdown.Heading::text).containsExactly("After");
        assertThat(note.items()).isEmpty();
        assertThat(note.comments()).isEmpty();
    }

    @Property(seed = "3", tries = 2000)
    void offsetsPointAtWhatWasFound(@ForAll("markup") String one, @ForAll("markup") String two) {
        String text = one + two;
        Markdown note = Markdown.parse(text, "n.md");
        note.items()
                .forEach(item ->
                        assertThat(text.substring(item.start(), item.end())).startsWith(item.marker()));
        note.links()
                .forEach(link -> assertThat(text.substring(link.targetStart(), link.targetEnd()))
                        .isEqualTo(link.target()));
        note.comments()
                .forEach(comment -> assertThat(text.substring(comment.start(), comment.end()))
                        .startsWith("<!--"));
        note.headings()
                .forEach(heading -> assertThat(heading.end()).isBetween(heading.start() + 1, heading.sectionEnd()));
    }

    @Test
    void aHeadingEndsAListItemWhoseFenceWasLeftOpen() {
        Markdown markdown = Markdown.parse("- a\n  ```\n  # code\n\n## Phase 2 ##\nGo.\n- b\n\n#tag\n", "p.md");
        assertThat(markdown.headings()).extracting(Markdown.Heading::text).containsExactly("Phase 2");
        assertThat(markdown.section(markdown.headings().get(0))).startsWith("Go.");
    }

    @Test
    void aTitlesCodeCanStayCode() {
        assertThat(MarkdownEscapes.keepingCode("Add `a_*b` to *c* and ``d` <e>"))
                .isEqualTo("Add `a_*b` to \\*c\\* and \\`\\`d\\` \\<e\\>");
    }
}
