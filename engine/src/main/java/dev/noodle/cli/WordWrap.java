package dev.noodle.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Breaks lines at spaces. A command to type stays whole, as does a word that is too long, so that either can be copied.
 */
final class WordWrap {
    /** Code in backticks, or a bare command up to the end of its clause. */
    static final Pattern COMMAND = Pattern.compile(
            "(?m)`[^`\\n]++`|(?<=: |^ {2,8}|\\$ )"
                    + "(?:noodle|systemctl|loginctl|launchctl|journalctl) (?:'[^'\\n]*+'|\"[^\"\\n]*+\"|(?![.,;] |\\)|  | or ).)++");

    private static final Pattern MARGIN = Pattern.compile(" *+(?:[-*>] |\\d{1,3}\\. )?");

    private WordWrap() {}

    /** Each further line is indented like the words of the first. */
    static List<String> lines(String text, int columns) {
        List<String> lines = new ArrayList<>();
        for (String line : text.split("\n", -1)) {
            if (width(line) <= columns) {
                lines.add(line);
            } else {
                fold(line, columns, lines);
            }
        }
        return lines;
    }

    private static void fold(String line, int columns, List<String> lines) {
        boolean[] whole = new boolean[line.length()];
        for (Matcher command = COMMAND.matcher(line); command.find(); ) {
            Arrays.fill(whole, command.start(), command.end(), true);
        }
        Matcher margin = MARGIN.matcher(line);
        int start = margin.lookingAt() ? margin.end() : 0;
        String indent = " ".repeat(Math.min(start, columns / 2));
        StringBuilder current = new StringBuilder(line.substring(0, start));
        int used = start;
        for (int at = start; at < line.length(); ) {
            int word = at;
            while (word < line.length() && line.charAt(word) == ' ') {
                word++;
            }
            int end = word;
            while (end < line.length() && (line.charAt(end) != ' ' || whole[end])) {
                end++;
            }
            int more = width(line.substring(at, end));
            if (at > start && end > word && used + more > columns) {
                lines.add(current.toString());
                current = new StringBuilder(indent).append(line, word, end);
                used = indent.length() + more - (word - at);
            } else if (end > word) {
                current.append(line, at, end);
                used += more;
            }
            at = end;
        }
        lines.add(current.toString());
    }

    /** The columns that a terminal gives the text: two for East Asian letters and emoji, none for accents. */
    static int width(String text) {
        int width = 0;
        for (int at = 0; at < text.length(); ) {
            int c = text.codePointAt(at);
            width += c < 0x300 ? (c == '\t' ? 8 - width % 8 : 1) : width(c);
            at += Character.charCount(c);
        }
        return width;
    }

    private static int width(int c) {
        int type = Character.getType(c);
        if (type == Character.NON_SPACING_MARK || type == Character.ENCLOSING_MARK || type == Character.FORMAT) {
            return 0;
        }
        boolean wide = (c >= 0x1100 && c <= 0x115f)
                || (c >= 0x2e80 && c <= 0xa4cf)
                || (c >= 0xac00 && c <= 0xd7a3)
                || (c >= 0xf900 && c <= 0xfaff)
                || (c >= 0xff00 && c <= 0xff60)
                || (c >= 0x1f300 && c <= 0x1faff)
                || (c >= 0x20000 && c <= 0x3fffd);
        return wide ? 2 : 1;
    }
}
