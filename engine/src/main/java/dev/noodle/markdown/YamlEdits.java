package dev.noodle.markdown;

import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes a frontmatter value in place of {@code old}, which is all that followed its key's colon. Comments stay. */
final class YamlEdits {
    private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{N}_/.][\\p{L}\\p{N}_/.:+@=() -]*+(?<![ :])");

    private YamlEdits() {}

    static String value(String old, String value) {
        return " " + write(value) + comments(old);
    }

    static String list(String old, List<String> values) {
        return old.lines()
                .skip(1)
                .filter(YamlEdits::isItem)
                .findFirst()
                .filter(item -> !values.isEmpty()
                        && YamlValues.text(Lines.at(old, 0), true).isEmpty())
                .map(item -> blockList(old, values, item.substring(0, item.indexOf('-'))))
                .orElseGet(() -> values.stream().map(YamlEdits::write).collect(Collectors.joining(", ", " [", "]"))
                        + comments(old));
    }

    /** An item that stays keeps its line, and the comments above it. */
    private static String blockList(String old, List<String> values, String indent) {
        Map<String, String> typed = new HashMap<>();
        StringBuilder above = new StringBuilder();
        for (String line : old.lines().skip(1).toList()) {
            above.append('\n').append(line);
            if (isItem(line)) {
                typed.putIfAbsent(YamlValues.text(line.strip().substring(2), true), above.toString());
                above.setLength(0);
            }
        }
        return values.stream()
                .map(value -> typed.getOrDefault(value, "\n" + indent + "- " + write(value)))
                .collect(Collectors.joining("", Lines.at(old, 0), above));
    }

    private static boolean isItem(String line) {
        return line.strip().startsWith("- ");
    }

    /** The first line's comment with the space before it, then those of the other lines, each on a line of its own. */
    private static String comments(String old) {
        if (YamlValues.BLOCK_HEADER.matcher(old.strip()).lookingAt()) {
            return "";
        }
        // Right after the colon, a comment has no space before it, and would become part of the new value.
        return comment(Lines.at(old, 0)).replaceFirst("^#", " #")
                + old.lines()
                        .skip(1)
                        .map(line -> line.strip().startsWith("#")
                                ? line.replaceFirst("#(?=[^ \\t])", "# ")
                                : comment(line).replaceFirst("^\\s++", "  "))
                        .filter(comment -> !comment.isEmpty())
                        .map(comment -> "\n" + comment)
                        .collect(Collectors.joining());
    }

    private static String comment(String line) {
        String bare = line.strip();
        boolean quoted = bare.startsWith("\"") || bare.startsWith("'");
        int from = quoted ? line.indexOf(bare.charAt(0), line.indexOf(bare.charAt(0)) + 1) + 1 : 0;
        Matcher comment = YamlValues.COMMENT.matcher(line);
        return comment.find(from) ? comment.group() : "";
    }

    private static String write(String value) {
        if (PLAIN.matcher(value).matches() && !value.contains(": ") && !value.equals("null")) {
            return value;
        }
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c == '"' || c == '\\') {
                quoted.append('\\').append(c);
            } else if (c == '\n') {
                quoted.append("\\n");
            } else if (Character.isISOControl(c) || c == 0x2028 || c == 0x2029 || c >= 0xfffe) {
                quoted.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                quoted.append(c);
            }
        }
        return quoted.append('"').toString();
    }
}
