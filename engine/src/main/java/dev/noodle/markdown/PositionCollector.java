package dev.noodle.markdown;

import com.vladsch.flexmark.ast.BlockQuote;
import com.vladsch.flexmark.ast.Code;
import com.vladsch.flexmark.ast.FencedCodeBlock;
import com.vladsch.flexmark.ast.Heading;
import com.vladsch.flexmark.ast.HtmlBlockBase;
import com.vladsch.flexmark.ast.IndentedCodeBlock;
import com.vladsch.flexmark.ast.InlineLinkNode;
import com.vladsch.flexmark.ast.ListBlock;
import com.vladsch.flexmark.ast.ListItem;
import com.vladsch.flexmark.ast.Paragraph;
import com.vladsch.flexmark.ast.Reference;
import com.vladsch.flexmark.ext.tables.TableBlock;
import com.vladsch.flexmark.ext.tables.TableCell;
import com.vladsch.flexmark.ext.tables.TableRow;
import com.vladsch.flexmark.ext.tables.TableSeparator;
import com.vladsch.flexmark.util.ast.Node;
import com.vladsch.flexmark.util.sequence.BasedSequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Copies positions out of flexmark's tree, which is too large to keep. */
final class PositionCollector {
    private static final Pattern HEADING = Pattern.compile("(#{1,6}+)[ \\t](.*+)");
    private static final Pattern RAW_HTML = Pattern.compile("(?i)<(script|pre|style)(?:[\\s>]|$)");

    private final String text;
    private final Lines lines;
    final BitSet code = new BitSet();
    private final BitSet html = new BitSet();
    private final BitSet paragraphs = new BitSet();
    final BitSet commented = new BitSet();
    final List<Markdown.Heading> headings = new ArrayList<>();
    final List<Markdown.Comment> comments = new ArrayList<>();
    final List<Markdown.Link> links = new ArrayList<>();
    final List<Markdown.Table> tables = new ArrayList<>();
    final List<Markdown.Item> items = new ArrayList<>();
    Optional<Markdown.Unclosed> unclosed = Optional.empty();

    private PositionCollector(String text, Lines lines) {
        this.text = text;
        this.lines = lines;
    }

    static PositionCollector locate(String text, Lines lines, Node document) {
        PositionCollector collector = new PositionCollector(text, lines);
        for (Node node = document; node != null; node = following(node)) {
            collector.visit(node);
        }
        int body = Frontmatter.read(text).bodyOffset();
        collector.closeSections();
        collector.findComments(body);
        collector.findWikilinks(body);
        collector.unclosed = Optional.ofNullable(document.getLastChild()).flatMap(collector::leftOpen);
        return collector;
    }

    /** The next node in file order. No recursion, because emphasis can nest without limit. */
    private static @Nullable Node following(Node node) {
        if (node.getFirstChild() != null) {
            return node.getFirstChild();
        }
        Node at = node;
        while (at != null && at.getNext() == null) {
            at = at.getParent();
        }
        return at == null ? null : at.getNext();
    }

    private void visit(Node node) {
        if (node instanceof FencedCodeBlock || node instanceof IndentedCodeBlock || node instanceof Code) {
            code.set(node.getStartOffset(), node.getEndOffset());
        } else if (node instanceof HtmlBlockBase) {
            html.set(node.getStartOffset(), node.getEndOffset());
        } else if (node instanceof Paragraph) {
            paragraphs.set(node.getStartOffset(), lines.end(lines.lineOf(node.getEndOffset() - 1)));
            addMissedHeading(node);
        } else if (node instanceof Heading heading && heading.getParent() == heading.getDocument()) {
            int line = lines.lineOf(heading.getStartOffset());
            int end = lines.start(lines.lineOf(heading.getEndOffset() - 1) + 1);
            String title = heading.getText().toString().strip();
            headings.add(new Markdown.Heading(heading.getLevel(), title, line, lines.start(line), end, end));
        } else if (node instanceof ListItem item) {
            addItem(item);
        } else if (node instanceof InlineLinkNode link) {
            addLink(link, link.getUrl(), link.getText());
        } else if (node instanceof Reference definition) {
            addLink(definition, definition.getUrl(), definition.getReference());
        } else if (node instanceof TableBlock table) {
            addTable(table);
        }
    }

    /** flexmark takes a heading for a paragraph when it ends a list item in which a fence was left open. */
    private void addMissedHeading(Node paragraph) {
        if (paragraph.getPrevious() instanceof ListBlock && paragraph.getParent() == paragraph.getDocument()) {
            int line = lines.lineOf(paragraph.getStartOffset());
            Matcher heading = HEADING.matcher(lines.text(line).strip());
            if (heading.matches()) {
                String title = heading.group(2).replaceFirst("[ \\t]#++$", "").strip();
                int end = lines.start(line + 1);
                headings.add(new Markdown.Heading(heading.group(1).length(), title, line, lines.start(line), end, end));
            }
        }
    }

    private void addItem(ListItem item) {
        int depth = 0;
        boolean quoted = false;
        for (Node parent = item.getParent(); parent != null; parent = parent.getParent()) {
            depth += parent instanceof ListItem ? 1 : 0;
            quoted |= parent instanceof BlockQuote;
        }
        BasedSequence marker = item.getOpeningMarker();
        int line = lines.lineOf(marker.getStartOffset());
        int last = Math.max(marker.getEndOffset(), item.getEndOffset()) - 1;
        while (Character.isWhitespace(text.charAt(last))) {
            last--;
        }
        String rest = text.substring(marker.getEndOffset(), lines.end(line))
                .replace(Lines.NO_BREAK_SPACE, ' ')
                .strip();
        items.add(new Markdown.Item(
                marker.toString(), rest, depth, quoted, line, marker.getStartOffset(), Lines.endOfLine(text, last)));
    }

    private void addLink(Node link, BasedSequence url, BasedSequence label) {
        if (url.isEmpty()) {
            return;
        }
        String[] parts =
                text.substring(url.getStartOffset(), url.getEndOffset()).split("#", 2);
        links.add(new Markdown.Link(
                false,
                parts[0],
                parts.length > 1 ? parts[1] : "",
                label.toString(),
                lines.lineOf(link.getStartOffset()),
                link.getStartOffset(),
                link.getEndOffset(),
                url.getStartOffset()));
    }

    private void addTable(TableBlock table) {
        List<Markdown.Row> rows = new ArrayList<>();
        for (Node part : table.getChildren()) {
            for (Node row : part.getChildren()) {
                if (row instanceof TableRow && !(part instanceof TableSeparator)) {
                    rows.add(new Markdown.Row(cells(row), lines.lineOf(row.getStartOffset())));
                }
            }
        }
        if (!rows.isEmpty()) {
            tables.add(new Markdown.Table(
                    rows.get(0),
                    List.copyOf(rows.subList(1, rows.size())),
                    table.getStartOffset(),
                    table.getEndOffset()));
        }
    }

    private static List<String> cells(Node row) {
        List<String> cells = new ArrayList<>();
        for (Node child : row.getChildren()) {
            if (child instanceof TableCell cell) {
                cells.add(cell.getText().toString().strip().replace("\\|", "|"));
            }
        }
        return List.copyOf(cells);
    }

    private void closeSections() {
        int[] nextOfLevel = new int[7];
        Arrays.fill(nextOfLevel, text.length());
        for (int i = headings.size() - 1; i >= 0; i--) {
            Markdown.Heading open = headings.get(i);
            headings.set(
                    i,
                    new Markdown.Heading(
                            open.level(),
                            open.text(),
                            open.line(),
                            open.start(),
                            open.end(),
                            nextOfLevel[open.level()]));
            Arrays.fill(nextOfLevel, open.level(), nextOfLevel.length, open.start());
        }
    }

    /** Not from flexmark's nodes: it takes two comments on a line for one, and an inline one with "--" for text. */
    private void findComments(int from) {
        int close = -1;
        int limit = 0;
        for (int open = text.indexOf("<!--", from); open >= 0; open = text.indexOf("<!--", open + 4)) {
            if (code.get(open) || commented.get(open) || MarkdownEscapes.isEscaped(text, open)) {
                continue;
            }
            if (close < open + 2) {
                close = text.indexOf("-->", open + 2);
                close = close < 0 ? text.length() : close;
            }
            int line = lines.lineOf(open);
            if (open >= limit) {
                limit = html.get(open)
                        ? html.nextClearBit(open)
                        : Math.max(paragraphs.nextClearBit(open), lines.end(line));
            }
            if (close < limit || html.get(open)) {
                int end = Math.min(limit, close + 3);
                String inside = text.substring(open + 4, Math.max(open + 4, Math.min(close, limit)));
                comments.add(new Markdown.Comment(inside.strip(), line, open, end));
                commented.set(open, end);
            }
        }
    }

    private void findWikilinks(int from) {
        links.addAll(Wikilinks.find(text, from, lines));
        links.removeIf(link -> code.get(link.start()) || commented.get(link.start()));
        links.sort(Comparator.comparingInt(Markdown.Link::start));
    }

    private Optional<Markdown.Unclosed> leftOpen(Node last) {
        String closer = "";
        if (last instanceof FencedCodeBlock fence && fence.getClosingMarker().isEmpty()) {
            closer = fence.getOpeningMarker().toString();
        } else if (last instanceof HtmlBlockBase) {
            String block = last.getChars().toString().strip().toLowerCase(Locale.ROOT);
            String wanted = htmlCloser(block);
            closer = block.contains(wanted) ? "" : wanted;
        }
        return closer.isEmpty()
                ? Optional.empty()
                : Optional.of(new Markdown.Unclosed(lines.lineOf(last.getStartOffset()), closer));
    }

    /** Empty for the kinds of HTML block that a blank line ends. */
    private static String htmlCloser(String block) {
        Matcher raw = RAW_HTML.matcher(block);
        if (raw.lookingAt()) {
            return "</" + raw.group(1) + ">";
        }
        if (block.startsWith("<!")) {
            return block.startsWith("<!--") ? "-->" : block.startsWith("<![cdata[") ? "]]>" : ">";
        }
        return block.startsWith("<?") ? "?>" : "";
    }
}
