package dev.noodle.trackers.notion;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.Json;
import dev.noodle.trackers.text.MarkdownReader;
import dev.noodle.trackers.text.MarkdownWriter;
import dev.noodle.trackers.text.TextBlock;
import dev.noodle.trackers.text.TextSpan;
import java.util.ArrayList;
import java.util.List;

/** Notion's rich text: at most 100 pieces of 2,000 characters. */
final class RichText {
    private static final int LONGEST_PIECE = 2_000;
    private static final int MOST_PIECES = 100;

    private RichText() {}

    /** Where there are too many changes of style, the first pieces keep theirs and the rest is plain. */
    static ArrayNode write(List<TextSpan> spans) {
        List<TextSpan> joined = TextSpan.joined(spans);
        int styled = Math.max(0, MOST_PIECES - 2 - TextSpan.text(joined).length() / (LONGEST_PIECE - 1));
        ArrayNode pieces = Json.array();
        if (joined.size() > styled) {
            joined.subList(0, styled).forEach(span -> add(pieces, span));
            add(
                    pieces,
                    TextSpan.plain(joined.subList(styled, joined.size()).stream()
                            .map(span -> span.link().isEmpty() ? span.text() : span.text() + " (" + span.link() + ")")
                            .collect(joining())));
        } else {
            joined.forEach(span -> add(pieces, span));
        }
        return pieces;
    }

    /** A comment has no blocks, so headings turn bold, and lists and tables become lines. */
    static ArrayNode comment(String markdown) {
        List<TextSpan> spans = new ArrayList<>();
        for (TextBlock block : MarkdownReader.read(markdown)) {
            spans.add(TextSpan.plain(spans.isEmpty() ? "" : "\n\n"));
            flatten(block, "", spans);
        }
        return write(spans);
    }

    private static void flatten(TextBlock block, String indent, List<TextSpan> spans) {
        if (block instanceof TextBlock.Paragraph paragraph) {
            spans.addAll(paragraph.spans());
        } else if (block instanceof TextBlock.Heading heading) {
            heading.spans().forEach(span -> spans.add(span.with(TextSpan.Style.BOLD)));
        } else if (block instanceof TextBlock.Code code) {
            spans.add(TextSpan.plain(code.text()).with(TextSpan.Style.CODE));
        } else if (block instanceof TextBlock.Quote quote) {
            flattenAll("│ ", quote.blocks(), indent + "│ ", spans);
        } else if (block instanceof TextBlock.Items list) {
            for (int i = 0; i < list.items().size(); i++) {
                String bullet = list.numbered() ? (list.start() + i) + ". " : "• ";
                flattenAll((i == 0 ? "" : "\n" + indent) + bullet, list.items().get(i), indent + "  ", spans);
            }
        } else {
            spans.add(TextSpan.plain(MarkdownWriter.write(List.of(block))));
        }
    }

    private static void flattenAll(String first, List<TextBlock> blocks, String indent, List<TextSpan> spans) {
        spans.add(TextSpan.plain(first));
        for (int i = 0; i < blocks.size(); i++) {
            spans.add(TextSpan.plain(i == 0 ? "" : "\n" + indent));
            flatten(blocks.get(i), indent, spans);
        }
    }

    private static void add(ArrayNode pieces, TextSpan span) {
        String text = span.text();
        int start = 0;
        while (start < text.length()) {
            int end = Math.min(text.length(), start + LONGEST_PIECE);
            if (end < text.length() && Character.isLowSurrogate(text.charAt(end))) {
                end--;
            }
            ObjectNode piece = pieces.addObject().put("type", "text");
            ObjectNode content = piece.putObject("text").put("content", text.substring(start, end));
            if (!span.link().isEmpty()) {
                content.putObject("link").put("url", span.link());
            }
            span.styles()
                    .forEach(style -> piece.withObjectProperty("annotations").put(annotation(style), true));
            start = end;
        }
    }

    static List<TextSpan> read(JsonNode pieces) {
        List<TextSpan> spans = new ArrayList<>();
        for (JsonNode piece : pieces) {
            TextSpan span = TextSpan.plain(
                    piece.path("plain_text").asText(piece.at("/text/content").asText()));
            for (TextSpan.Style style : TextSpan.Style.values()) {
                span = piece.path("annotations").path(annotation(style)).asBoolean() ? span.with(style) : span;
            }
            spans.add(span.linkedTo(piece.path("href").asText("")));
        }
        return TextSpan.joined(spans);
    }

    private static String annotation(TextSpan.Style style) {
        return switch (style) {
            case CODE -> "code";
            case BOLD -> "bold";
            case ITALIC -> "italic";
            case STRUCK -> "strikethrough";
        };
    }
}
