package dev.noodle.trackers.azure;

import dev.noodle.trackers.text.MarkdownWriter;
import dev.noodle.trackers.text.TextBlock;
import dev.noodle.trackers.text.TextSpan;
import java.util.ArrayList;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;

/** Reads HTML as Markdown. Scripts, styles and comments, which a person does not see, are left out. */
final class HtmlReader {
    private final List<TextBlock> blocks = new ArrayList<>();
    private final List<TextSpan> line = new ArrayList<>();

    private HtmlReader() {}

    static String markdown(String html) {
        return MarkdownWriter.write(blocks(Jsoup.parseBodyFragment(html).body(), 0));
    }

    private static List<TextBlock> blocks(Element parent, int depth) {
        HtmlReader reader = new HtmlReader();
        reader.addChildren(parent, TextSpan.plain(""), depth);
        reader.endLine();
        return reader.blocks;
    }

    private void addChildren(Element parent, TextSpan style, int depth) {
        for (Node node : parent.childNodes()) {
            if (node instanceof TextNode text) {
                line.add(style.saying(text.text()));
            } else if (node instanceof Element element && depth >= TextBlock.DEEPEST) {
                line.add(style.saying(element.text()));
            } else if (node instanceof Element element) {
                add(element, style, depth + 1);
            }
        }
    }

    private void add(Element element, TextSpan style, int depth) {
        String tag = element.normalName();
        switch (tag) {
            case "script", "style", "template" -> {}
            case "br" -> line.add(TextSpan.plain("\n"));
            case "b", "strong" -> addChildren(element, style.with(TextSpan.Style.BOLD), depth);
            case "i", "em" -> addChildren(element, style.with(TextSpan.Style.ITALIC), depth);
            case "s", "strike", "del" -> addChildren(element, style.with(TextSpan.Style.STRUCK), depth);
            case "code" -> addChildren(element, style.with(TextSpan.Style.CODE), depth);
            case "a" -> addChildren(element, style.linkedTo(address(element, "href")), depth);
            case "img" -> line.add(TextSpan.plain("(image)").linkedTo(address(element, "src")));
            case "hr" -> add(new TextBlock.Rule());
            case "h1", "h2", "h3", "h4", "h5", "h6" ->
                add(new TextBlock.Heading(
                        tag.charAt(1) - '0',
                        TextBlock.cell(blocks(element, depth)).spans()));
            case "blockquote" -> add(new TextBlock.Quote(blocks(element, depth)));
            case "pre" -> add(code(element));
            case "ul", "ol" -> add(list(element, depth));
            case "table" -> {
                element.select("> caption").forEach(caption -> add(TextBlock.cell(blocks(caption, depth))));
                add(table(element, depth));
            }
            case "p",
                    "div",
                    "li",
                    "dt",
                    "dd",
                    "section",
                    "article",
                    "aside",
                    "header",
                    "footer",
                    "figure",
                    "figcaption",
                    "details",
                    "summary",
                    "address",
                    "center" -> {
                endLine();
                addChildren(element, style, depth);
                endLine();
            }
            default -> addChildren(element, style, depth);
        }
    }

    /** As a browser reads it. An attachment's address ends in its file's name, which may have spaces. */
    private static String address(Element element, String attribute) {
        return element.attr(attribute).strip().replace(" ", "%20");
    }

    private static TextBlock table(Element table, int depth) {
        return new TextBlock.Table(table.select("> tr, > * > tr").stream()
                .map(row -> row.children().stream()
                        .map(cell -> TextBlock.cell(blocks(cell, depth)))
                        .toList())
                .toList());
    }

    private static TextBlock code(Element pre) {
        // The editor puts each line of code into a div.
        pre.select("div").forEach(div -> div.appendText(div.selectFirst("br") == null ? "\n" : ""));
        String language = pre.select("code[class^=language-]").attr("class").replaceFirst("^language-", "");
        return new TextBlock.Code(language, pre.wholeText().stripTrailing());
    }

    private static TextBlock list(Element list, int depth) {
        List<List<TextBlock>> items = new ArrayList<>();
        for (Element child : list.children()) {
            // The editor puts a nested list beside its item, not inside.
            if (child.is("ul, ol") && !items.isEmpty() && depth < TextBlock.DEEPEST) {
                items.get(items.size() - 1).add(list(child, depth + 1));
            } else {
                items.add(blocks(child, depth));
            }
        }
        String start = list.attr("start");
        return new TextBlock.Items(
                list.normalName().equals("ol"), start.matches("\\d{1,9}") ? Integer.parseInt(start) : 1, items);
    }

    private void add(TextBlock block) {
        endLine();
        blocks.add(block);
    }

    private void endLine() {
        if (!TextSpan.text(line).isBlank()) {
            blocks.add(new TextBlock.Paragraph(TextSpan.joined(line)));
        }
        line.clear();
    }
}
