package dev.noodle.trackers.jira;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.trackers.http.ReplyFields;
import dev.noodle.trackers.text.MarkdownWriter;
import dev.noodle.trackers.text.TextBlock;
import dev.noodle.trackers.text.TextSpan;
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

    private static List<TextBlock> blocks(JsonNode parent, int depth) {
        return content(parent).flatMap(node -> block(node, depth + 1).stream()).toList();
    }

    private static List<TextBlock> block(JsonNode node, int depth) {
        if (depth > TextBlock.DEEPEST) {
            return List.of(TextBlock.plain(String.join(" ", node.findValuesAsText("text"))));
        }
        JsonNode attrs = node.path("attrs");
        return switch (node.path("type").asText()) {
            case "paragraph", "caption", "decisionItem" -> List.of(new TextBlock.Paragraph(spans(node)));
            case "heading" -> List.of(new TextBlock.Heading(attrs.path("level").asInt(), spans(node)));
            case "codeBlock" ->
                List.of(new TextBlock.Code(attrs.path("language").asText(""), TextSpan.text(spans(node))));
            case "blockquote", "panel" -> List.of(new TextBlock.Quote(blocks(node, depth)));
            case "bulletList", "taskList", "decisionList" -> List.of(new TextBlock.Items(false, 1, items(node, depth)));
            case "orderedList" ->
                List.of(new TextBlock.Items(true, attrs.path("order").asInt(1), items(node, depth)));
            case "taskItem" -> {
                TextSpan box = TextSpan.plain(attrs.path("state").asText().equals("DONE") ? "[x] " : "[ ] ");
                yield List.of(new TextBlock.Paragraph(
                        Stream.concat(Stream.of(box), spans(node).stream()).toList()));
            }
            case "table" ->
                List.of(new TextBlock.Table(content(node)
                        .map(row -> content(row)
                                .map(cell -> TextBlock.cell(blocks(cell, depth)))
                                .toList())
                        .toList()));
            case "rule" -> List.of(new TextBlock.Rule());
            case "media", "blockCard", "embedCard" -> List.of(new TextBlock.Paragraph(List.of(span(node))));
            default ->
                Stream.concat(Stream.of(TextBlock.plain(attrs.path("title").asText(""))), blocks(node, depth).stream())
                        .toList();
        };
    }

    private static List<List<TextBlock>> items(JsonNode list, int depth) {
        return content(list).map(item -> block(item, depth + 1)).toList();
    }

    private static List<TextSpan> spans(JsonNode parent) {
        return content(parent).map(AdfReader::span).toList();
    }

    private static TextSpan span(JsonNode node) {
        JsonNode attrs = node.path("attrs");
        String url = attrs.path("url").asText("");
        return switch (node.path("type").asText()) {
            case "text" -> text(node);
            case "hardBreak" -> TextSpan.plain("\n");
            case "media", "mediaInline" ->
                TextSpan.plain("(" + attrs.path("alt").asText("attachment") + ")")
                        .linkedTo(url);
            case "date" ->
                TextSpan.plain(LocalDate.ofInstant(
                                Instant.ofEpochMilli(attrs.path("timestamp").asLong()), ZoneOffset.UTC)
                        .toString());
            default ->
                TextSpan.plain(attrs.path("text").asText(attrs.path("shortName").asText(url)))
                        .linkedTo(url);
        };
    }

    private static TextSpan text(JsonNode node) {
        TextSpan span = TextSpan.plain(node.path("text").asText());
        List<String> marks = ReplyFields.each(node.path("marks"), "type");
        for (TextSpan.Style style : TextSpan.Style.values()) {
            span = marks.contains(AdfWriter.mark(style)) ? span.with(style) : span;
        }
        return span.linkedTo(node.path("marks").findPath("href").asText());
    }
}
