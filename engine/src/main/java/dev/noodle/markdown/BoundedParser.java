package dev.noodle.markdown;

import com.vladsch.flexmark.ext.tables.TablesExtension;
import com.vladsch.flexmark.parser.Parser;
import com.vladsch.flexmark.parser.internal.InlineParserImpl;
import com.vladsch.flexmark.util.ast.Node;
import com.vladsch.flexmark.util.data.MutableDataSet;
import com.vladsch.flexmark.util.sequence.BasedSequence;
import dev.noodle.files.BadInput;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs flexmark within limits: it recurses, and it slows down badly on deep nesting. */
final class BoundedParser {
    private static final int MAX_LINES = 200_000;
    private static final int MAX_ITEMS = 50_000;
    private static final int MAX_DEPTH = 100;

    /** For each bracket or backtick that stays open, flexmark may search the rest of the paragraph. */
    private static final long MAX_OPENERS_TIMES_LENGTH = 200_000_000;

    private static final Pattern MARKER = Pattern.compile("[ \\t]*+(?:>|(?:[-+*]|\\d{1,9}[.)])[ \\t])");

    /** From each space of a heading, flexmark searches all those that follow it. */
    private static final int MAX_SPACES = 500;

    private static final Pattern SPACED_HEADING = Pattern.compile("\\h*+#.*?(?<!\\h)\\h{" + (MAX_SPACES + 1) + "}");

    private BoundedParser() {}

    static Node parse(String text, Lines lines, String fileName, boolean inlines) {
        checkLimits(text.replace(Lines.NO_BREAK_SPACE, ' '), lines, fileName);
        try {
            return (inlines ? Whole.PARSER : BlocksOnly.PARSER).parse(masked(text));
        } catch (TooDense e) {
            throw new BadInput(
                    fileName + ":" + lines.lineOf(e.offset) + ": this paragraph is too long for the number of"
                            + " brackets and backticks in it. Split it with blank lines, or put it in a code fence.");
        } catch (StackOverflowError e) {
            throw new BadInput(fileName + ": holds a link, comment, tag or table row that is too long or too deeply"
                    + " nested to read. Shorten it, or put it in a code fence.");
        }
    }

    private static void checkLimits(String text, Lines lines, String fileName) {
        if (lines.count() > MAX_LINES) {
            throw new BadInput(fileName + ": has more than the limit of 200,000 lines. Split it.");
        }
        Matcher marker = MARKER.matcher(text);
        int items = 0;
        for (int line = 1; line <= lines.count(); line++) {
            int start = lines.start(line);
            int end = lines.end(line);
            int markers = 0;
            int at = start;
            while (markers <= MAX_DEPTH && marker.region(at, end).lookingAt()) {
                markers++;
                at = marker.end();
            }
            items += markers;
            if (items > MAX_ITEMS) {
                throw new BadInput(
                        fileName + ": has more than the limit of 50,000 list items and quoted lines. Split it.");
            }
            if (end - start > MAX_SPACES
                    && SPACED_HEADING.matcher(text).region(at, end).lookingAt()) {
                throw new BadInput(fileName + ":" + line + ": this heading has more than " + MAX_SPACES
                        + " spaces in a row. Remove them.");
            }
            // Each level of a list takes at least two columns.
            if (markers > 0
                    && markers + Lines.indent(text.substring(start, at)) / 2 > MAX_DEPTH
                    && !isRule(lines.text(line))) {
                throw new BadInput(fileName + ":" + line + ": lists and quotes nest deeper than the limit of "
                        + MAX_DEPTH + " levels. Flatten them.");
            }
        }
    }

    private static boolean isRule(String line) {
        return line.chars().allMatch(c -> c == '-' || c == ' ') || line.chars().allMatch(c -> c == '*' || c == ' ');
    }

    /** Blanks the frontmatter, and the no-break spaces that come with pasted text. Every offset stays true. */
    private static String masked(String text) {
        int body = Frontmatter.read(text).bodyOffset();
        return (body == 0 ? text : " ".repeat(body - 1) + "\n" + text.substring(body))
                .replace(Lines.NO_BREAK_SPACE, ' ');
    }

    /** People start a list under a line of text with any number, though CommonMark allows only 1. */
    private static MutableDataSet options() {
        return new MutableDataSet().set(Parser.LISTS_ORDERED_NON_ONE_ITEM_INTERRUPTS_PARAGRAPH, true);
    }

    private static final class Whole {
        static final Parser PARSER = Parser.builder(options()
                        .set(Parser.EXTENSIONS, List.of(TablesExtension.create()))
                        .set(TablesExtension.COLUMN_SPANS, false)
                        .set(TablesExtension.MIN_SEPARATOR_DASHES, 1))
                .customInlineParserFactory((options, special, delimiters, processors, links, extensions) ->
                        new InlineParserImpl(options, special, delimiters, processors, links, extensions) {
                            @Override
                            public void parse(BasedSequence content, Node block) {
                                checkDensity(content);
                                super.parse(content, block);
                            }
                        })
                .build();
    }

    private static void checkDensity(BasedSequence paragraph) {
        long openers =
                paragraph.chars().filter(c -> c == '[' || c == '`' || c == '<').count();
        if (openers * paragraph.length() > MAX_OPENERS_TIMES_LENGTH) {
            throw new TooDense(paragraph.getStartOffset());
        }
    }

    private static final class TooDense extends RuntimeException {
        private static final long serialVersionUID = 1;

        final int offset;

        TooDense(int offset) {
            this.offset = offset;
        }
    }

    private static final class BlocksOnly {
        static final Parser PARSER = Parser.builder(options().set(Parser.REFERENCE_PARAGRAPH_PRE_PROCESSOR, false))
                .customInlineParserFactory((options, special, delimiters, processors, links, extensions) ->
                        new InlineParserImpl(options, special, delimiters, processors, links, extensions) {
                            @Override
                            public void parse(BasedSequence content, Node block) {}
                        })
                .build();
    }
}
