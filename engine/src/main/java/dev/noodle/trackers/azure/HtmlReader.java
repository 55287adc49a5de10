package dev.noodle.trackers.azure;

import dev.noodle.trackers.text.Block;
import dev.noodle.trackers.text.MarkdownWriter;
import dev.noodle.trackers.text.Span;
import java.util.ArrayList;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;

/** Reads HTML as Markdown. Scripts, styles and comments, which a person does not see, are left out. */
final class HtmlReader {
    private final List<Block> blocks = new ArrayList<>();
    private final List<Span> line = new ArrayList<>();

    private HtmlReader() {}

    static String markdown(String html) {
        return MarkdownWriter.write(blocks(Jsoup.parseBodyFragment(html).body(), 0));
    }

    private static List<Block> blocks(Element parent, int depth) {
        HtmlReader reader = new HtmlReader();
        reader.addChildren(parent, Span.plain(""), depth);
        reader.endLine();
        return reader.blocks;
    }

    private void addChildren(Element parent, Span style, int depth) {
        for (Node node : parent.childNodes()) {
            if (node instanceof TextNode text) {
                line.add(style.saying(text.text()));
            } else if (node instanceof Element element && depth >= Block.DEEPEST) {
                line.add(style.saying(element.text()));
            } else if (node instanceof Element element) {
                add(element, style, depth + 1);
            }
        }
    }

    private void add(Element element, Span style, int depth) {
        String tag = element.normalName();
        switch (tag) {
            case "script", "style", "template" -> {}
            case "br" -> line.add(Span.plain("\n"));
            case "b", "strong" -> addChildren(element, style.with(Span.Style.BOLD), depth);
            case "i", "em" -> addChildren(element, style.with(Span.Style.ITALIC), depth);
            case "s", "strike", "del" -> addChildren(element, style.with(Span.Style.STRUCK), depth);
            case "code" -> addChildren(element, style.with(Span.Style.CODE), depth);
            case "a" -> addChildren(element, style.linkedTo(element.attr("href")), depth);
            case "img" -> line.add(Span.plain("(image)").linkedTo(element.attr("src")));
            case "hr" -> add(new Block.Rule());
            case "h1", "h2", "h3", "h4", "h5", "h6" ->
                add(new Block.Heading(
                        tag.charAt(1) - '0', Block.cell(blocks(element, depth)).spans()));
            case "blockquote" -> add(new Block.Quote(blocks(element, depth)));
            case "pre" -> add(code(element));
            case "ul", "ol" -> add(list(element, depth));
            case "table" ->
                add(new Block.Table(element.select("> tr, > * > tr").stream()
                        .map(row -> row.children().stream()
                                .map(cell -> Block.cell(blocks(cell, depth)))
                                .toList())
                        .toList()));
            case "p", "div" -> {
                endLine();
                addChildren(element, style, depth);
                endLine();
            }
            default -> addChildren(element, style, depth);
        }
    }

    private static Block code(Element pre) {
        // The editor puts each line of code into a div.
        pre.select("div").forEach(div -> div.appendText(div.selectFirst("br") == null ? "\n" : ""));
        String language = pre.select("code[class^=language-]").attr("class").replaceFirst("^language-", "");
        return new Block.Code(language, pre.wholeText().stripTrailing());
    }

    private static Block list(Element list, int depth) {
        List<List<Block>> items = new ArrayList<>();
        for (Element child : list.children()) {
            // The editor puts a nested list beside its item, not inside.
            if (child.is("ul, ol") && !items.isEmpty() && depth < Block.DEEPEST) {
                items.get(items.size() - 1).add(list(child, depth + 1));
            } else {
                items.add(blocks(child, depth));
            }
        }
        String start = list.attr("start");
        return new Block.Items(
                list.normalName().equals("ol"), start.matches("\\d{1,9}") ? Integer.parseInt(start) : 1, items);
    }

    private void add(Block block) {
        endLine();
        blocks.add(block);
    }

    private void endLine() {
        if (!Span.text(line).isBlank()) {
            blocks.add(new Block.Paragraph(Span.joined(line)));
        }
        line.clear();
    }
}
