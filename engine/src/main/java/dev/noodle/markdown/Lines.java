package dev.noodle.markdown;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The lines of a text, counted from 1. A line ends with LF, CRLF or CR; a final line end starts no new line. */
public final class Lines {
    static final char NO_BREAK_SPACE = 0xa0;

    private final String source;
    private final int[] starts;

    private Lines(String source, int[] starts) {
        this.source = source;
        this.starts = starts;
    }

    public static Lines of(String text) {
        IntStream.Builder starts = IntStream.builder();
        for (int at = 0; at < text.length(); at = afterLine(text, at)) {
            starts.add(at);
        }
        return new Lines(text, starts.build().toArray());
    }

    /** Where the line that holds {@code offset} ends, before its line end. */
    public static int endOfLine(String text, int offset) {
        int at = offset;
        while (at < text.length() && text.charAt(at) != '\n' && text.charAt(at) != '\r') {
            at++;
        }
        return at;
    }

    /** Where the line after the one that holds {@code offset} starts, or the text's length. */
    public static int afterLine(String text, int offset) {
        int end = endOfLine(text, offset);
        return Math.min(text.length(), end + (text.startsWith("\r\n", end) ? 2 : 1));
    }

    /** The rest of the line from {@code offset}, without its line end. */
    public static String at(String text, int offset) {
        return text.substring(offset, endOfLine(text, offset));
    }

    /** Whether the text's last line lacks its line end. */
    public static boolean endsOpen(String text) {
        return !text.isEmpty() && !text.endsWith("\n") && !text.endsWith("\r");
    }

    /** The text with every line end replaced by {@code newline}. */
    public static String withNewline(String text, String newline) {
        return text.replace("\r\n", "\n").replace('\r', '\n').replace("\n", newline);
    }

    /** The columns of white space that open a line, with a tab stop every four. */
    public static int indent(String line) {
        int columns = 0;
        for (int i = 0; i < line.length() && isSpace(line.charAt(i)); i++) {
            columns += line.charAt(i) == '\t' ? 4 - columns % 4 : 1;
        }
        return columns;
    }

    /** Whether a character can indent a line. */
    public static boolean isSpace(char c) {
        return c == ' ' || c == '\t' || c == NO_BREAK_SPACE;
    }

    public int count() {
        return starts.length;
    }

    /** The offset of a line; past the last one, the text's length. */
    public int start(int line) {
        return line > starts.length ? source.length() : starts[line - 1];
    }

    /** The offset of a line's line end. */
    public int end(int line) {
        return endOfLine(source, start(line));
    }

    /** A line without its line end. */
    public String text(int line) {
        return source.substring(start(line), end(line));
    }

    public int lineOf(int offset) {
        int found = Arrays.binarySearch(starts, offset);
        return Math.max(1, found >= 0 ? found + 1 : -found - 1);
    }
}
