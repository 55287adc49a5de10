package dev.noodle.trackers.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A block of rich text, in terms that all trackers' formats have in common. */
public sealed interface TextBlock {
    /** What lies deeper is taken as plain text. */
    int DEEPEST = 40;

    record Paragraph(List<TextSpan> spans) implements TextBlock {}

    record Heading(int level, List<TextSpan> spans) implements TextBlock {}

    record Code(String language, String text) implements TextBlock {}

    record Quote(List<TextBlock> blocks) implements TextBlock {}

    /** A list. A task's box is the start of its item's text. */
    record Items(boolean numbered, int start, List<List<TextBlock>> items) implements TextBlock {}

    /** Rows of equal length, of which the first is the head. */
    record Table(List<List<Paragraph>> rows) implements TextBlock {
        public Table {
            int width = Math.max(1, rows.stream().mapToInt(List::size).max().orElse(0));
            rows = (rows.isEmpty() ? List.of(List.<Paragraph>of()) : rows)
                    .stream()
                            .map(row -> Stream.concat(row.stream(), Stream.generate(() -> new Paragraph(List.of())))
                                    .limit(width)
                                    .toList())
                            .toList();
        }
    }

    record Rule() implements TextBlock {}

    static Paragraph plain(String text) {
        return new Paragraph(TextSpan.joined(List.of(TextSpan.plain(text))));
    }

    /** A table cell's blocks on one line. */
    static Paragraph cell(List<TextBlock> blocks) {
        List<TextSpan> line = new ArrayList<>();
        for (TextBlock block : blocks) {
            line.add(TextSpan.plain(line.isEmpty() ? "" : " "));
            line.addAll(words(block));
        }
        return new Paragraph(TextSpan.joined(line));
    }

    private static List<TextSpan> words(TextBlock block) {
        if (block instanceof Paragraph paragraph) {
            return paragraph.spans();
        } else if (block instanceof Heading heading) {
            return heading.spans();
        } else if (block instanceof Code code) {
            return List.of(TextSpan.plain(code.text()).with(TextSpan.Style.CODE));
        } else if (block instanceof Quote quote) {
            return cell(quote.blocks()).spans();
        } else if (block instanceof Items list) {
            return cell(list.items().stream().flatMap(List::stream).toList()).spans();
        } else if (block instanceof Table table) {
            return cell(table.rows().stream().<TextBlock>flatMap(List::stream).toList())
                    .spans();
        }
        return List.of();
    }
}
