package dev.noodle.brain.todos;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How a todo's first line starts: the bullets and boxes that are read, and those that only look like one. */
final class TodoLines {
    private static final String BULLET = "[-+*•◦▪‣●○·・–—−－＊]";
    private static final Pattern OPENER = Pattern.compile("[\\[［【]");
    private static final Pattern START = Pattern.compile(
            "(?m)^[ \\t\\xa0]*+(?:(" + BULLET + ")|\\d{1,9}+([.)．）]))(\\h++)([\\[［【])([\\hxXｘＸ])([]］】])(?=\\h|$)");

    private static final String ANY_MARKER =
            "(?:\\\\?" + BULLET + "|#{1,6}+|[(（]?\\p{Nd}{1,9}+(?:\\.\\d{1,9}+){0,5}+\\\\?[.):．）、]?|[a-zA-Z][.)])";
    private static final String ANY_BOX =
            "(?:\\\\?[\\[［【]\\h{0,3}+[xXｘＸ_]?\\h?\\\\?[]］】](?![(\\[:])" + "|[(（{](?:\\h|x(?=.\\h))[)）}]|[☐☑☒□⬜🔲])";
    private static final Pattern LOOKALIKE = Pattern.compile("(?:[\\h\\p{Cf}]|\\e\\[[\\d;]*+m)*+(?:" + ANY_MARKER
            + "[\\h\\p{Cf}]*+){0,3}[*_~]{0,4}+" + ANY_BOX + "\\h*+\\S");

    private TodoLines() {}

    /** The text with other scripts' and word processors' bullets and boxes as Markdown's. Every offset stays true. */
    static String asMarkdown(String text) {
        char[] chars = text.toCharArray();
        for (Matcher start = START.matcher(text); start.find(); ) {
            for (int at = start.start(3); at < start.end(3); at++) {
                chars[at] = chars[at] == '\t' ? '\t' : ' ';
            }
            int marker = start.start(3) - 1;
            if (chars[marker] > 127) {
                chars[marker] = start.group(1) == null ? '.' : '-';
            }
            chars[start.start(4)] = '[';
            chars[start.start(5)] = TodoTokens.isSpace(chars[start.start(5)]) ? ' ' : 'x';
            chars[start.start(6)] = ']';
        }
        return new String(chars);
    }

    /** The offset of the mark in a todo's box. */
    static int box(String source) {
        Matcher opener = OPENER.matcher(source);
        return opener.find() ? opener.end() : 0;
    }

    /** Whether a person would take the line for a todo, whether or not it is read as one. */
    static boolean looksLikeTodo(String line) {
        return LOOKALIKE.matcher(line).lookingAt();
    }
}
