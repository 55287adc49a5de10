package dev.noodle.trackers.jira;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.Json;
import dev.noodle.trackers.text.MarkdownReader;
import dev.noodle.trackers.text.MarkdownWriter;
import dev.noodle.trackers.text.TextBlock;
import dev.noodle.trackers.text.TextSpan;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Writes Markdown in the Atlassian Document Format. */
final class AdfWriter {
    private AdfWriter() {}

    static ObjectNode document(String markdown) {
        return parent("doc", blocks(MarkdownReader.read(markdown), false)).put("version", 1);
    }

    private static List<ObjectNode> blocks(List<TextBlock> blocks, boolean nested) {
        List<ObjectNode> nodes = blocks.stream()
                .flatMap(block -> nested ? nested(block) : Stream.of(block(block)))
                .toList();
        return nodes.isEmpty() ? List.of(parent("paragraph", List.of())) : nodes;
    }

    /** Lists and quotes may hold only paragraphs, lists and code. */
    private static Stream<ObjectNode> nested(TextBlock block) {
        if (block instanceof TextBlock.Quote quote) {
            return blocks(quote.blocks(), true).stream();
        } else if (block instanceof TextBlock.Heading heading) {
            return Stream.of(parent(
                    "paragraph",
                    spans(heading.spans().stream()
                            .map(span -> span.with(TextSpan.Style.BOLD))
                            .toList())));
        } else if (block instanceof TextBlock.Table || block instanceof TextBlock.Rule) {
            return Stream.of(block(new TextBlock.Code("", MarkdownWriter.write(List.of(block)))));
        }
        return Stream.of(block(block));
    }

    private static ObjectNode block(TextBlock block) {
        if (block instanceof TextBlock.Paragraph paragraph) {
            return parent("paragraph", spans(paragraph.spans()));
        } else if (block instanceof TextBlock.Heading heading) {
            return parent("heading", spans(heading.spans()))
                    .set("attrs", Json.object().put("level", heading.level()));
        } else if (block instanceof TextBlock.Code code) {
            ObjectNode node = parent(
                    "codeBlock",
                    code.text().isEmpty() ? List.of() : List.of(node("text").put("text", code.text())));
            return code.language().isEmpty()
                    ? node
                    : node.set("attrs", Json.object().put("language", code.language()));
        } else if (block instanceof TextBlock.Quote quote) {
            return parent("blockquote", blocks(quote.blocks(), true));
        } else if (block instanceof TextBlock.Items list) {
            List<ObjectNode> items = list.items().stream()
                    .map(item -> parent("listItem", blocks(item, true)))
                    .toList();
            return list.numbered()
                    ? parent("orderedList", items).set("attrs", Json.object().put("order", list.start()))
                    : parent("bulletList", items);
        } else if (block instanceof TextBlock.Table table) {
            List<ObjectNode> rows = new ArrayList<>();
            for (List<TextBlock.Paragraph> row : table.rows()) {
                String type = rows.isEmpty() ? "tableHeader" : "tableCell";
                rows.add(parent(
                        "tableRow",
                        row.stream()
                                .map(cell -> parent(type, List.of(block(cell))))
                                .toList()));
            }
            return parent("table", rows);
        }
        return node("rule");
    }

    private static List<ObjectNode> spans(List<TextSpan> spans) {
        List<ObjectNode> nodes = new ArrayList<>();
        for (TextSpan span : spans) {
            String[] lines = span.text().split("\n", -1);
            for (int i = 0; i < lines.length; i++) {
                if (i > 0) {
                    nodes.add(node("hardBreak"));
                }
                if (!lines[i].isEmpty()) {
                    ObjectNode text = node("text").put("text", lines[i]);
                    ArrayNode marks = marks(span);
                    nodes.add(marks.isEmpty() ? text : text.set("marks", marks));
                }
            }
        }
        return nodes;
    }

    private static ArrayNode marks(TextSpan span) {
        ArrayNode marks = Json.array();
        // Code goes with no other style.
        for (TextSpan.Style style : span.is(TextSpan.Style.CODE) ? Set.of(TextSpan.Style.CODE) : span.styles()) {
            marks.add(node(mark(style)));
        }
        if (!span.link().isEmpty()) {
            marks.add(node("link").<ObjectNode>set("attrs", Json.object().put("href", span.link())));
        }
        return marks;
    }

    static String mark(TextSpan.Style style) {
        return switch (style) {
            case CODE -> "code";
            case BOLD -> "strong";
            case ITALIC -> "em";
            case STRUCK -> "strike";
        };
    }

    private static ObjectNode node(String type) {
        return Json.object().put("type", type);
    }

    private static ObjectNode parent(String type, List<ObjectNode> content) {
        return node(type).set("content", Json.array().addAll(content));
    }
}
