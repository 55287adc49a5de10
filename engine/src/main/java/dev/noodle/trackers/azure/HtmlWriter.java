package dev.noodle.trackers.azure;

import dev.noodle.trackers.text.MarkdownReader;
import dev.noodle.trackers.text.TextBlock;
import dev.noodle.trackers.text.TextSpan;
import java.util.List;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;

/** Writes Markdown as HTML. It builds elements, so that no text can become a tag. */
final class HtmlWriter {
    private HtmlWriter() {}

    static String html(String markdown) {
        Document document = Document.createShell("");
        document.outputSettings().prettyPrint(false);
        MarkdownReader.read(markdown).forEach(block -> add(document.body(), block));
        return document.body().html();
    }

    private static void add(Element parent, TextBlock block) {
        if (block instanceof TextBlock.Paragraph paragraph) {
            add(parent.appendElement("p"), paragraph.spans());
        } else if (block instanceof TextBlock.Heading heading) {
            add(parent.appendElement("h" + heading.level()), heading.spans());
        } else if (block instanceof TextBlock.Code code) {
            Element element = parent.appendElement("pre").appendElement("code").appendText(code.text());
            if (!code.language().isEmpty()) {
                element.addClass("language-" + code.language());
            }
        } else if (block instanceof TextBlock.Quote quote) {
            addAll(parent.appendElement("blockquote"), quote.blocks());
        } else if (block instanceof TextBlock.Items list) {
            Element element = list.numbered()
                    ? parent.appendElement("ol").attr("start", Integer.toString(list.start()))
                    : parent.appendElement("ul");
            list.items().forEach(item -> addAll(element.appendElement("li"), item));
        } else if (block instanceof TextBlock.Table table) {
            Element element = parent.appendElement("table");
            for (List<TextBlock.Paragraph> cells : table.rows()) {
                String tag = element.childrenSize() == 0 ? "th" : "td";
                Element row = element.appendElement("tr");
                cells.forEach(cell -> add(row.appendElement(tag), cell.spans()));
            }
        } else {
            parent.appendElement("hr");
        }
    }

    private static void addAll(Element parent, List<TextBlock> blocks) {
        blocks.forEach(block -> add(parent, block));
    }

    private static void add(Element parent, List<TextSpan> spans) {
        for (TextSpan span : spans) {
            Element element =
                    span.link().isEmpty() ? parent : parent.appendElement("a").attr("href", span.link());
            for (TextSpan.Style style : span.styles()) {
                element = element.appendElement(
                        switch (style) {
                            case CODE -> "code";
                            case BOLD -> "strong";
                            case ITALIC -> "em";
                            case STRUCK -> "s";
                        });
            }
            String[] lines = span.text().split("\n", -1);
            for (int i = 0; i < lines.length; i++) {
                if (i > 0) {
                    element.appendElement("br");
                }
                element.appendText(lines[i]);
            }
        }
    }
}
