package dev.noodle.trackers.text;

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
        return blocks.size() == 1 && blocks.get(0) instanceof Paragraph only
                ? only
                : plain(MarkdownWriter.write(blocks));
    }
}
