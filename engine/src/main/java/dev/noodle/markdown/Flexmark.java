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
final class Flexmark {
    static final int MAX_LINES = 200_000;
    static final int MAX_DEPTH = 100;

    private static final Pattern MARKER = Pattern.compile("[ \\t]*+(?:>|(?:[-+*]|\\d{1,9}[.)])[ \\t])");

    private Flexmark() {}

    static Node parse(String text, Lines lines, String fileName, boolean inlines) {
        checkLimits(text, lines, fileName);
        try {
            return (inlines ? Whole.PARSER : BlocksOnly.PARSER).parse(withoutFrontmatter(text));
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
        for (int line = 1; line <= lines.count(); line++) {
            int start = lines.start(line);
            int end = lines.end(line);
            int markers = 0;
            int at = start;
            while (markers <= MAX_DEPTH && marker.region(at, end).lookingAt()) {
                markers++;
                at = marker.end();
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

    /** Blanks the frontmatter, so that every offset stays true. */
    private static String withoutFrontmatter(String text) {
        int body = Frontmatter.read(text).bodyOffset();
        return body == 0 ? text : " ".repeat(body - 1) + "\n" + text.substring(body);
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
                .build();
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
