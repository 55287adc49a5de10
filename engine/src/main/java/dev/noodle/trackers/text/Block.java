package dev.noodle.trackers.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What all boards' formats have in common. */
public sealed interface Block {
    /** What lies deeper is taken as plain text. */
    int DEEPEST = 40;

    record Paragraph(List<Span> spans) implements Block {}

    record Heading(int level, List<Span> spans) implements Block {}

    record Code(String language, String text) implements Block {}

    record Quote(List<Block> blocks) implements Block {}

    /** A list. A task's box is the start of its item's text. */
    record Items(boolean numbered, int start, List<List<Block>> items) implements Block {}

    /** Rows of equal length, of which the first is the head. */
    record Table(List<List<Paragraph>> rows) implements Block {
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

    record Rule() implements Block {}

    static Paragraph plain(String text) {
        return new Paragraph(Span.joined(List.of(Span.plain(text))));
    }

    /** A table cell's blocks on one line. */
    static Paragraph cell(List<Block> blocks) {
        List<Span> line = new ArrayList<>();
        for (Block block : blocks) {
            line.add(Span.plain(line.isEmpty() ? "" : " "));
            line.addAll(words(block));
        }
        return new Paragraph(Span.joined(line));
    }

    private static List<Span> words(Block block) {
        if (block instanceof Paragraph paragraph) {
            return paragraph.spans();
        } else if (block instanceof Heading heading) {
            return heading.spans();
        } else if (block instanceof Code code) {
            return List.of(Span.plain(code.text()).with(Span.Style.CODE));
        } else if (block instanceof Quote quote) {
            return cell(quote.blocks()).spans();
        } else if (block instanceof Items list) {
            return cell(list.items().stream().flatMap(List::stream).toList()).spans();
        } else if (block instanceof Table table) {
            return cell(table.rows().stream().<Block>flatMap(List::stream).toList())
                    .spans();
        }
        return List.of();
    }
}
