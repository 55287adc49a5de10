package dev.noodle.markdown;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One frontmatter value: {@code raw} is all that follows its key's colon. Plain values don't load SnakeYAML. */
final class YamlValues {
    private static final Pattern COMMENT = Pattern.compile("(?:^|(?<![ \\t])[ \\t]++)#(?:[ \\t].*+)?$");
    private static final Pattern BLOCK_HEADER = Pattern.compile("[|>][-+1-9]{0,2}[ \\t]*+(?:#.*+)?(?:\\n|$)");
    private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{N}_/.][\\p{L}\\p{N}_/.:+@=() -]*+(?<![ :])");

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

    private static String unquoted(String value) {
        boolean wrapped = value.length() > 1 && value.charAt(value.length() - 1) == value.charAt(0);
        return wrapped ? value.substring(1, value.length() - 1) : value;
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

    /** The comment after a plain value on one line, with the space before it; else empty. */
    static String comment(String raw) {
        Matcher comment = COMMENT.matcher(raw);
        return raw.chars().noneMatch(c -> "\"'\r\n".indexOf(c) >= 0) && comment.find() ? comment.group() : "";
    }

    static String write(List<String> values) {
        return values.stream().map(YamlValues::write).collect(Collectors.joining(", ", "[", "]"));
    }

    static String write(String value) {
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
