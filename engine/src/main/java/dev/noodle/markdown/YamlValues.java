package dev.noodle.markdown;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One frontmatter value: {@code raw} is all that follows its key's colon. Plain values don't load SnakeYAML. */
final class YamlValues {
    static final Pattern COMMENT = Pattern.compile("(?:^|(?<![ \\t])[ \\t]++)#(?:[ \\t].*+)?$");
    static final Pattern BLOCK_HEADER = Pattern.compile("[|>][-+1-9]{0,2}[ \\t]*+(?:#.*+)?(?:\\n|$)");

    private YamlValues() {}

    static String text(String raw, boolean comments) {
        String value = raw.strip();
        Matcher header = BLOCK_HEADER.matcher(value);
        if (header.lookingAt()) {
            String joint = value.startsWith("|") ? "\n" : " ";
            return StrictYaml.scalar(raw)
                    .orElseGet(() -> String.join(joint, stripped(value.substring(header.end()), false)))
                    .strip();
        }
        String folded = String.join(" ", stripped(value, comments));
        if (!value.startsWith("\"") && !value.startsWith("'")) {
            return folded.equals("~") || folded.equals("null") ? "" : folded;
        }
        return StrictYaml.scalar(raw).orElseGet(() -> unquoted(folded));
    }

    /** The quotes of {@code "$DIR/a" --out "b"} are two pairs; those of {@code "Use "x" here"} wrap it. */
    private static String unquoted(String value) {
        char quote = value.charAt(0);
        int last = value.length() - 1;
        if (last == 0 || value.charAt(last) != quote) {
            return value;
        }
        int second = value.indexOf(quote, 1);
        boolean pairs = second < last
                && value.chars().filter(c -> c == quote).count() % 2 == 0
                && value.charAt(second - 1) != ' '
                && !Character.isLetterOrDigit(value.charAt(second + 1));
        return pairs ? value : value.substring(1, last);
    }

    static List<String> list(String raw) {
        List<String> lines = stripped(raw, true);
        if (!lines.isEmpty() && lines.get(0).startsWith("- ")) {
            return items(lines.stream().filter(line -> line.startsWith("- ")).map(line -> line.substring(2)));
        }
        String value = String.join(" ", lines);
        if (value.contains("\"") || value.contains("'")) {
            Optional<List<String>> strict = StrictYaml.list(raw);
            if (strict.isPresent()) {
                return strict.get();
            }
        }
        int close = value.lastIndexOf(']');
        boolean wikilink = value.startsWith("[[") && !value.startsWith("[[[");
        if (value.startsWith("[") && !wikilink) {
            value = value.substring(1, close < 0 ? value.length() : close);
        }
        return items(Arrays.stream(value.split(",", -1)));
    }

    private static List<String> items(Stream<String> typed) {
        return typed.map(item -> text(item, false))
                .filter(item -> !item.isEmpty())
                .toList();
    }

    private static List<String> stripped(String value, boolean comments) {
        return value.lines()
                .map(line -> (comments ? COMMENT.matcher(line).replaceFirst("") : line).strip())
                .filter(line -> !line.isEmpty())
                .toList();
    }
}
