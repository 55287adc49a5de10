package dev.noodle.trackers.text;

import static java.util.stream.Collectors.joining;

import dev.noodle.markdown.MarkdownEscapes;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Writes blocks as Markdown. It escapes only what would otherwise turn into markup. */
public final class MarkdownWriter {
    private static final Pattern INLINE = Pattern.compile(
            "[*`]|\\\\(?![\\p{L}\\p{N} ])|<(?=[A-Za-z/!?])|(?<![\\p{L}\\p{N}])_|_(?![\\p{L}\\p{N}])|~(?=~)|(?<=])\\(|&(?=#?\\w{1,32};)");
    private static final Pattern LINE_START =
            Pattern.compile("(?m)^( {0,3})(>|#{1,6}(?= |$)|[-+](?= |$)|[-=](?=[-=]*+$))");
    private static final Pattern NUMBERED = Pattern.compile("(?m)^( {0,3}\\d{1,9})([.)](?= |$))");

    private MarkdownWriter() {}

    public static String write(List<TextBlock> blocks) {
        return blocks.stream()
                .map(MarkdownWriter::block)
                .filter(text -> !text.isBlank())
                .collect(joining("\n\n"));
    }

    private static String block(TextBlock block) {
        if (block instanceof TextBlock.Paragraph paragraph) {
            String text = LINE_START.matcher(spans(paragraph.spans())).replaceAll("$1\\\\$2");
            return NUMBERED.matcher(text).replaceAll("$1\\\\$2").replace("\n", "  \n");
        } else if (block instanceof TextBlock.Heading heading) {
            return "#".repeat(Math.max(1, Math.min(6, heading.level()))) + " "
                    + spans(heading.spans()).replace('\n', ' ');
        } else if (block instanceof TextBlock.Code code) {
            String fence = MarkdownEscapes.backticksAround(code.text(), 3);
            return fence + code.language().replaceAll("[`\\s]", "") + "\n" + code.text() + "\n" + fence;
        } else if (block instanceof TextBlock.Quote quote) {
            return write(quote.blocks())
                    .lines()
                    .map(line -> line.isEmpty() ? ">" : "> " + line)
                    .collect(joining("\n"));
        } else if (block instanceof TextBlock.Items list) {
            return IntStream.range(0, list.items().size())
                    .mapToObj(i -> item(
                            list.numbered() ? (list.start() + i) + ". " : "- ",
                            list.items().get(i)))
                    .collect(joining("\n"));
        } else if (block instanceof TextBlock.Table table) {
            List<String> rows = new ArrayList<>(
                    table.rows().stream().map(MarkdownWriter::row).toList());
            rows.add(1, "|" + " --- |".repeat(table.rows().get(0).size()));
            return String.join("\n", rows);
        }
        return "---";
    }

    private static String item(String bullet, List<TextBlock> blocks) {
        return bullet + write(blocks).replaceAll("\n(?!\n)", "\n" + " ".repeat(bullet.length()));
    }

    private static String row(List<TextBlock.Paragraph> cells) {
        return cells.stream()
                .map(cell -> spans(cell.spans()).replace("|", "\\|").replace('\n', ' '))
                .collect(joining(" | ", "| ", " |"));
    }

    private static String spans(List<TextSpan> spans) {
        return TextSpan.joined(spans).stream()
                .map(MarkdownWriter::span)
                .collect(joining())
                .strip();
    }

    private static String span(TextSpan span) {
        String core = span.text().strip();
        if (core.isEmpty()) {
            return span.text();
        }
        String text;
        if (span.is(TextSpan.Style.CODE)) {
            String ticks = MarkdownEscapes.backticksAround(core, 1);
            String gap = ticks.length() > 1 ? " " : "";
            text = ticks + gap + core + gap + ticks;
        } else {
            text = INLINE.matcher(core).replaceAll("\\\\$0");
        }
        text = span.is(TextSpan.Style.ITALIC) ? "*" + text + "*" : text;
        text = span.is(TextSpan.Style.BOLD) ? "**" + text + "**" : text;
        text = span.is(TextSpan.Style.STRUCK) ? "~~" + text + "~~" : text;
        if (!span.link().isEmpty()) {
            text = core.equals(span.link())
                    ? "<" + core + ">"
                    : "[" + text + "](" + span.link().replace("(", "%28").replace(")", "%29") + ")";
        }
        // Emphasis must touch its words, so the spaces around them stay outside.
        int start = span.text().indexOf(core);
        return span.text().substring(0, start) + text + span.text().substring(start + core.length());
    }
}
