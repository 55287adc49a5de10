package dev.noodle.trackers.text;

import com.vladsch.flexmark.ast.AutoLink;
import com.vladsch.flexmark.ast.BlockQuote;
import com.vladsch.flexmark.ast.Code;
import com.vladsch.flexmark.ast.Emphasis;
import com.vladsch.flexmark.ast.FencedCodeBlock;
import com.vladsch.flexmark.ast.HardLineBreak;
import com.vladsch.flexmark.ast.Heading;
import com.vladsch.flexmark.ast.IndentedCodeBlock;
import com.vladsch.flexmark.ast.InlineLinkNode;
import com.vladsch.flexmark.ast.ListBlock;
import com.vladsch.flexmark.ast.OrderedList;
import com.vladsch.flexmark.ast.Paragraph;
import com.vladsch.flexmark.ast.SoftLineBreak;
import com.vladsch.flexmark.ast.StrongEmphasis;
import com.vladsch.flexmark.ast.ThematicBreak;
import com.vladsch.flexmark.ext.gfm.strikethrough.Strikethrough;
import com.vladsch.flexmark.ext.gfm.strikethrough.StrikethroughExtension;
import com.vladsch.flexmark.ext.tables.TableBlock;
import com.vladsch.flexmark.ext.tables.TableRow;
import com.vladsch.flexmark.ext.tables.TableSeparator;
import com.vladsch.flexmark.ext.tables.TablesExtension;
import com.vladsch.flexmark.parser.Parser;
import com.vladsch.flexmark.util.ast.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Turns flexmark's tree into blocks. HTML, and whatever else has no block or style, stays the text that was typed. */
public final class MarkdownReader {
    private static final Parser PARSER = Parser.builder()
            .extensions(List.of(TablesExtension.create(), StrikethroughExtension.create()))
            .build();

    private MarkdownReader() {}

    public static List<TextBlock> read(String markdown) {
        try {
            return blocks(PARSER.parse(markdown), 0);
        } catch (StackOverflowError e) {
            // A few kilobytes of odd input overflow flexmark. The first paragraph may be a marker, and must stay one.
            String[] parts = markdown.split("\n\n", 2);
            return parts.length == 1
                    ? List.of(new TextBlock.Code("", markdown))
                    : Stream.concat(read(parts[0]).stream(), Stream.of(new TextBlock.Code("", parts[1])))
                            .toList();
        }
    }

    private static Stream<Node> children(Node node) {
        return StreamSupport.stream(node.getChildren().spliterator(), false);
    }

    private static List<TextBlock> blocks(Node parent, int depth) {
        return children(parent).map(node -> block(node, depth + 1)).toList();
    }

    private static TextBlock block(Node node, int depth) {
        if (node instanceof Paragraph) {
            return new TextBlock.Paragraph(spans(node));
        } else if (node instanceof Heading heading) {
            return new TextBlock.Heading(heading.getLevel(), spans(node));
        } else if (node instanceof FencedCodeBlock code) {
            return new TextBlock.Code(
                    code.getInfo().toString().split("\\s", 2)[0],
                    code.getContentChars().toString().stripTrailing());
        } else if (node instanceof IndentedCodeBlock code) {
            return new TextBlock.Code("", code.getContentChars().toString().stripTrailing());
        } else if (node instanceof ThematicBreak) {
            return new TextBlock.Rule();
        } else if (node instanceof TableBlock) {
            return table(node);
        } else if (node instanceof BlockQuote && depth < TextBlock.DEEPEST) {
            return new TextBlock.Quote(blocks(node, depth));
        } else if (node instanceof ListBlock && depth < TextBlock.DEEPEST) {
            return new TextBlock.Items(
                    node instanceof OrderedList,
                    node instanceof OrderedList list ? list.getStartNumber() : 1,
                    children(node).map(item -> blocks(item, depth)).toList());
        }
        return TextBlock.plain(node.getChars().toString().strip());
    }

    private static TextBlock table(Node table) {
        return new TextBlock.Table(children(table)
                .filter(section -> !(section instanceof TableSeparator))
                .flatMap(MarkdownReader::children)
                .filter(TableRow.class::isInstance)
                .map(row -> children(row)
                        .map(cell -> new TextBlock.Paragraph(spans(cell)))
                        .toList())
                .toList());
    }

    private static List<TextSpan> spans(Node parent) {
        List<TextSpan> spans = new ArrayList<>();
        addChildren(parent, TextSpan.plain(""), spans);
        return TextSpan.joined(spans);
    }

    private static void addChildren(Node parent, TextSpan style, List<TextSpan> spans) {
        parent.getChildren().forEach(node -> add(node, style, spans));
    }

    private static void add(Node node, TextSpan style, List<TextSpan> spans) {
        if (node instanceof SoftLineBreak) {
            spans.add(style.saying(" "));
        } else if (node instanceof HardLineBreak) {
            spans.add(style.saying("\n"));
        } else if (node instanceof Code code) {
            spans.add(style.with(TextSpan.Style.CODE)
                    .saying(code.getText().toString().strip().replace('\n', ' ')));
        } else if (node instanceof StrongEmphasis) {
            addChildren(node, style.with(TextSpan.Style.BOLD), spans);
        } else if (node instanceof Emphasis) {
            addChildren(node, style.with(TextSpan.Style.ITALIC), spans);
        } else if (node instanceof Strikethrough) {
            addChildren(node, style.with(TextSpan.Style.STRUCK), spans);
        } else if (node instanceof AutoLink link) {
            spans.add(style.linkedTo(link.getText().toString())
                    .saying(link.getText().toString()));
        } else if (node instanceof InlineLinkNode link
                && node.hasChildren()
                && !TextSpan.plain("").linkedTo(link.getUrl().unescape()).link().isEmpty()) {
            addChildren(node, style.linkedTo(link.getUrl().unescape()), spans);
        } else {
            spans.add(style.saying(node.getChars().unescape()));
        }
    }
}
