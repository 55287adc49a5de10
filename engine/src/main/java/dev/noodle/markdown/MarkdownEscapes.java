package dev.noodle.markdown;

import java.util.regex.Pattern;

/** Keeps text from being read as Markdown, with no more backslashes than that takes. */
public final class MarkdownEscapes {
    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Cc}\\u2028\\u2029]++");
    private static final Pattern ACTIVE = Pattern.compile("[\\\\`*\\[\\]<>|~]|&(?=#?\\w{1,32};)"
            + "|(?<![\\p{L}\\p{N}])_|_(?![\\p{L}\\p{N}])|^[-+=#]|#$|(?<=^\\d{1,9})[.)](?= |$)");
    private static final Pattern BACKTICKS = Pattern.compile("`++");

    private static final Pattern CODE_OR_ACTIVE = Pattern.compile("((?<!`)`[^`]++`(?!`))|" + ACTIVE.pattern());

    private MarkdownEscapes() {}

    /** As {@link Markdown#inline}, but what is between single backticks stays code. Not for a table's cell. */
    public static String keepingCode(String text) {
        return CODE_OR_ACTIVE
                .matcher(SPACE.matcher(text).replaceAll(" ").strip())
                .replaceAll(found -> found.group(1) == null ? "\\\\$0" : "$0");
    }

    static String inline(String text) {
        return ACTIVE.matcher(SPACE.matcher(text).replaceAll(" ").strip()).replaceAll("\\\\$0");
    }

    static String fenced(String content) {
        String fence = backticksAround(content, 3) + "\n";
        return fence + content + (content.isEmpty() || content.endsWith("\n") ? "" : "\n") + fence;
    }

    /** A run of backticks that is longer than any in the text. */
    public static String backticksAround(String text, int least) {
        int longest = BACKTICKS
                .matcher(text)
                .results()
                .mapToInt(run -> run.end() - run.start())
                .max()
                .orElse(0);
        return "`".repeat(Math.max(least, longest + 1));
    }

    static boolean isEscaped(String text, int offset) {
        int first = offset;
        while (first > 0 && text.charAt(first - 1) == '\\') {
            first--;
        }
        return (offset - first) % 2 == 1;
    }
}
