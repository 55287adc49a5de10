package dev.noodle.trackers.notion;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.trackers.text.MarkdownWriter;
import dev.noodle.trackers.text.TextBlock;
import dev.noodle.trackers.text.TextSpan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads a page's blocks as Markdown. Pages and databases inside it are only named. */
final class BlockReader {
    private final Function<String, List<JsonNode>> children;
    private final List<JsonNode> seen = new ArrayList<>();

    BlockReader(Function<String, List<JsonNode>> children) {
        this.children = children;
    }

    /** The type and the words of a block, which are the same whether it was sent or received. */
    static String gist(JsonNode block) {
        String type = block.path("type").asText();
        return type + " " + TextSpan.text(RichText.read(block.path(type).path("rich_text")));
    }

    String markdown(List<JsonNode> blocks) {
        return MarkdownWriter.write(blocks(blocks, 0));
    }

    /** Every block that went into the text. */
    List<JsonNode> seen() {
        return seen;
    }

    private List<TextBlock> blocks(List<JsonNode> nodes, int depth) {
        List<TextBlock> blocks = new ArrayList<>();
        for (JsonNode node : nodes) {
            seen.add(node);
            String type = node.path("type").asText();
            JsonNode content = node.path(type);
            List<TextSpan> spans = RichText.read(content.path("rich_text"));
            switch (type) {
                case "child_page", "child_database" ->
                    blocks.add(TextBlock.plain("(" + content.path("title").asText() + ")"));
                case "divider" -> blocks.add(new TextBlock.Rule());
                case "code" ->
                    blocks.add(new TextBlock.Code(
                            content.path("language").asText().replace("plain text", ""), TextSpan.text(spans)));
                case "equation" ->
                    blocks.add(new TextBlock.Code(
                            "math", content.path("expression").asText()));
                case "table" -> blocks.add(table(inside(node, depth)));
                case "quote", "callout" ->
                    blocks.add(new TextBlock.Quote(with(new TextBlock.Paragraph(spans), node, depth)));
                case "heading_1", "heading_2", "heading_3", "heading_4" ->
                    blocks.addAll(with(new TextBlock.Heading(type.charAt(8) - '0', spans), node, depth));
                case "bulleted_list_item", "numbered_list_item", "to_do" -> {
                    TextSpan box = TextSpan.plain(
                            !type.equals("to_do") ? "" : content.path("checked").asBoolean() ? "[x] " : "[ ] ");
                    TextBlock text = new TextBlock.Paragraph(
                            Stream.concat(Stream.of(box), spans.stream()).toList());
                    list(blocks, type.equals("numbered_list_item")).items().add(with(text, node, depth));
                }
                case "image", "video", "pdf", "file", "audio", "bookmark", "embed", "link_preview" -> {
                    // The address of an upload changes every hour, and would make the text look edited.
                    String url = content.path("url")
                            .asText(content.at("/external/url").asText());
                    blocks.add(new TextBlock.Paragraph(
                            List.of(TextSpan.plain("(" + type + ")").linkedTo(url))));
                }
                default -> blocks.addAll(with(new TextBlock.Paragraph(spans), node, depth));
            }
        }
        return blocks;
    }

    /** Notion has items but no lists. */
    private static TextBlock.Items list(List<TextBlock> blocks, boolean numbered) {
        if (!blocks.isEmpty()
                && blocks.get(blocks.size() - 1) instanceof TextBlock.Items last
                && last.numbered() == numbered) {
            return last;
        }
        TextBlock.Items list = new TextBlock.Items(numbered, 1, new ArrayList<>());
        blocks.add(list);
        return list;
    }

    private TextBlock table(List<JsonNode> rows) {
        seen.addAll(rows);
        return new TextBlock.Table(rows.stream()
                .map(row -> row.at("/table_row/cells")
                        .valueStream()
                        .map(cell -> new TextBlock.Paragraph(RichText.read(cell)))
                        .toList())
                .toList());
    }

    private List<TextBlock> with(TextBlock first, JsonNode node, int depth) {
        return Stream.concat(Stream.of(first), blocks(inside(node, depth), depth + 1).stream())
                .toList();
    }

    private List<JsonNode> inside(JsonNode node, int depth) {
        return node.path("has_children").asBoolean() && depth < TextBlock.DEEPEST
                ? children.apply(node.path("id").asText())
                : List.of();
    }
}
