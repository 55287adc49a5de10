package dev.noodle.trackers.notion;

import static java.nio.charset.StandardCharsets.UTF_8;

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

/** Writes Markdown as Notion's blocks, within the limits of one request. */
final class BlockWriter {
    private static final int MOST_CHILDREN = 100;
    private static final int MOST_BLOCKS = 1_000;
    private static final int MOST_BYTES = 400_000;
    /** Notion refuses a language that it does not know. */
    private static final Set<String> LANGUAGES = Set.of(
            "bash",
            "c",
            "c#",
            "c++",
            "css",
            "diff",
            "go",
            "graphql",
            "html",
            "java",
            "javascript",
            "json",
            "kotlin",
            "markdown",
            "mermaid",
            "php",
            "python",
            "ruby",
            "rust",
            "scala",
            "shell",
            "sql",
            "swift",
            "toml",
            "typescript",
            "xml",
            "yaml");

    private BlockWriter() {}

    static List<ObjectNode> blocks(String markdown) {
        return blocks(MarkdownReader.read(markdown), false);
    }

    static List<ArrayNode> batches(List<ObjectNode> blocks) {
        List<ArrayNode> batches = new ArrayList<>();
        int count = 0;
        int bytes = 0;
        for (ObjectNode block : blocks) {
            int ownCount = 1 + block.findPath("children").size();
            int ownBytes = Json.line(block).getBytes(UTF_8).length;
            if (batches.isEmpty()
                    || batches.get(batches.size() - 1).size() == MOST_CHILDREN
                    || count + ownCount > MOST_BLOCKS
                    || bytes + ownBytes > MOST_BYTES) {
                batches.add(Json.array());
                count = 0;
                bytes = 0;
            }
            batches.get(batches.size() - 1).add(block);
            count += ownCount;
            bytes += ownBytes;
        }
        return batches;
    }

    private static List<ObjectNode> blocks(List<TextBlock> blocks, boolean nested) {
        return blocks.stream().flatMap(block -> block(block, nested).stream()).toList();
    }

    private static List<ObjectNode> block(TextBlock block, boolean nested) {
        if (block instanceof TextBlock.Paragraph paragraph) {
            return List.of(node("paragraph", text(paragraph.spans())));
        } else if (block instanceof TextBlock.Heading heading) {
            return List.of(node("heading_" + Math.min(3, heading.level()), text(heading.spans())));
        } else if (block instanceof TextBlock.Code code) {
            String language = LANGUAGES.contains(code.language()) ? code.language() : "plain text";
            return List.of(
                    node("code", text(List.of(TextSpan.plain(code.text()))).put("language", language)));
        } else if (block instanceof TextBlock.Quote quote) {
            return container("quote", quote.blocks(), nested);
        } else if (block instanceof TextBlock.Items list) {
            String type = list.numbered() ? "numbered_list_item" : "bulleted_list_item";
            return list.items().stream()
                    .flatMap(item -> container(type, item, nested).stream())
                    .toList();
        } else if (block instanceof TextBlock.Table table) {
            return nested || table.rows().size() > MOST_CHILDREN
                    ? block(new TextBlock.Code("markdown", MarkdownWriter.write(List.of(table))), nested)
                    : List.of(table(table));
        }
        return List.of(node("divider", Json.object()));
    }

    /** What a request can't nest follows its parent instead. */
    private static List<ObjectNode> container(String type, List<TextBlock> blocks, boolean nested) {
        boolean hasText = !blocks.isEmpty() && blocks.get(0) instanceof TextBlock.Paragraph;
        ObjectNode content = text(hasText ? ((TextBlock.Paragraph) blocks.get(0)).spans() : List.of());
        List<ObjectNode> children = blocks(blocks.subList(hasText ? 1 : 0, blocks.size()), true);
        int inside = nested ? 0 : Math.min(MOST_CHILDREN, children.size());
        if (inside > 0) {
            content.putArray("children").addAll(children.subList(0, inside));
        }
        return Stream.concat(Stream.of(node(type, content)), children.stream().skip(inside))
                .toList();
    }

    private static ObjectNode table(TextBlock.Table table) {
        ObjectNode content =
                Json.object().put("table_width", table.rows().get(0).size()).put("has_column_header", true);
        for (List<TextBlock.Paragraph> row : table.rows()) {
            ArrayNode cells = Json.array();
            row.forEach(cell -> cells.add(RichText.write(cell.spans())));
            content.withArrayProperty("children")
                    .add(node("table_row", Json.object().set("cells", cells)));
        }
        return node("table", content);
    }

    private static ObjectNode text(List<TextSpan> spans) {
        return Json.object().set("rich_text", RichText.write(spans));
    }

    private static ObjectNode node(String type, ObjectNode content) {
        return Json.object().put("type", type).set(type, content);
    }
}
