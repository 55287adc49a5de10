package dev.noodle.trackers.jira;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.trackers.http.Fields;
import dev.noodle.trackers.text.Block;
import dev.noodle.trackers.text.MarkdownWriter;
import dev.noodle.trackers.text.Span;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;

/** Reads the Atlassian Document Format as Markdown. A node that Markdown lacks gives up its contents. */
final class AdfReader {
    private AdfReader() {}

    static String markdown(JsonNode document) {
        return MarkdownWriter.write(blocks(document, 0));
    }

    private static Stream<JsonNode> content(JsonNode node) {
        return node.path("content").valueStream();
    }

    private static List<Block> blocks(JsonNode parent, int depth) {
        return content(parent).flatMap(node -> block(node, depth + 1).stream()).toList();
    }

    private static List<Block> block(JsonNode node, int depth) {
        if (depth > Block.DEEPEST) {
            return List.of(Block.plain(String.join(" ", node.findValuesAsText("text"))));
        }
        JsonNode attrs = node.path("attrs");
        return switch (node.path("type").asText()) {
            case "paragraph", "caption", "decisionItem" -> List.of(new Block.Paragraph(spans(node)));
            case "heading" -> List.of(new Block.Heading(attrs.path("level").asInt(), spans(node)));
            case "codeBlock" -> List.of(new Block.Code(attrs.path("language").asText(""), Span.text(spans(node))));
            case "blockquote", "panel" -> List.of(new Block.Quote(blocks(node, depth)));
            case "bulletList", "taskList", "decisionList" -> List.of(new Block.Items(false, 1, items(node, depth)));
            case "orderedList" ->
                List.of(new Block.Items(true, attrs.path("order").asInt(1), items(node, depth)));
            case "taskItem" -> {
                Span box = Span.plain(attrs.path("state").asText().equals("DONE") ? "[x] " : "[ ] ");
                yield List.of(new Block.Paragraph(
                        Stream.concat(Stream.of(box), spans(node).stream()).toList()));
            }
            case "table" ->
                List.of(new Block.Table(content(node)
                        .map(row -> content(row)
                                .map(cell -> Block.cell(blocks(cell, depth)))
                                .toList())
                        .toList()));
            case "rule" -> List.of(new Block.Rule());
            case "media", "blockCard", "embedCard" -> List.of(new Block.Paragraph(List.of(span(node))));
            default ->
                Stream.concat(Stream.of(Block.plain(attrs.path("title").asText(""))), blocks(node, depth).stream())
                        .toList();
        };
    }

    private static List<List<Block>> items(JsonNode list, int depth) {
        return content(list).map(item -> block(item, depth + 1)).toList();
    }

    private static List<Span> spans(JsonNode parent) {
        return content(parent).map(AdfReader::span).toList();
    }

    private static Span span(JsonNode node) {
        JsonNode attrs = node.path("attrs");
        String url = attrs.path("url").asText("");
        return switch (node.path("type").asText()) {
            case "text" -> text(node);
            case "hardBreak" -> Span.plain("\n");
            case "media", "mediaInline" ->
                Span.plain("(" + attrs.path("alt").asText("attachment") + ")").linkedTo(url);
            case "date" ->
                Span.plain(LocalDate.ofInstant(
                                Instant.ofEpochMilli(attrs.path("timestamp").asLong()), ZoneOffset.UTC)
                        .toString());
            default ->
                Span.plain(attrs.path("text").asText(attrs.path("shortName").asText(url)))
                        .linkedTo(url);
        };
    }

    private static Span text(JsonNode node) {
        Span span = Span.plain(node.path("text").asText());
        List<String> marks = Fields.each(node.path("marks"), "type");
        for (Span.Style style : Span.Style.values()) {
            span = marks.contains(AdfWriter.mark(style)) ? span.with(style) : span;
        }
        return span.linkedTo(node.path("marks").findPath("href").asText());
    }
}
