package dev.noodle.config;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names the slips with quotes that people make in TOML, which the parser only calls an unknown token. */
final class TomlMistakes {
    /** Texts of several lines, texts of one, and comments. */
    private static final Pattern WELL_FORMED = Pattern.compile(
            "\"{3}(?s:.*?)\"{3,5}|'{3}(?s:.*?)'{3,5}|\"(?:[^\"\\\\\\r\\n]++|\\\\.)*+\"|'[^'\\r\\n]*+'|#.*+");

    private static final Pattern CURLY = Pattern.compile("[“”„‟‘’‚«»＂]");
    private static final Pattern PAIR = Pattern.compile("\\s*+([\\w.-]++)\\s*+=\\s*+([^\\[{_\\s].*+)");
    private static final Pattern NEEDS_NO_QUOTES = Pattern.compile("(?i)true|false|[-+]?\\d[\\d_.,]*+");

    private TomlMistakes() {}

    /** What is wrong in the line where the parser stopped, counted from 1, and how to mend it. */
    static Optional<String> inLine(String toml, int number) {
        List<String> lines = WELL_FORMED
                .matcher(toml)
                .replaceAll(
                        part -> part.group().startsWith("#") ? "" : part.group().replaceAll("[^\\r\\n]", "_"))
                .lines()
                .toList();
        if (number < 1 || number > lines.size()) {
            return Optional.empty();
        }
        String line = lines.get(number - 1).strip();
        Matcher curly = CURLY.matcher(line);
        if (curly.find()) {
            return Optional.of(curly.group() + " is a smart quote. Type a straight one in its place: \"");
        }
        Matcher pair = PAIR.matcher(line);
        boolean bare = pair.matches() && !NEEDS_NO_QUOTES.matcher(pair.group(2)).matches();
        if (line.contains("\"") || line.contains("'")) {
            return Optional.of("a quote is missing. Text needs one at each end, on the same line.");
        }
        if (bare) {
            String typed = toml.lines().toList().get(number - 1).strip().substring(pair.start(2), pair.end(2));
            String quote = typed.contains("\"") || typed.contains("\\") ? "'" : "\"";
            return Optional.of("text needs quotes. Write: " + pair.group(1) + " = " + quote + typed + quote);
        }
        return line.matches(".*[\\[,]\\s*+(?!true|false)\\p{L}.*") && !line.startsWith("[")
                ? Optional.of("each text in a list needs quotes, as in [\"a\", \"b\"].")
                : Optional.empty();
    }
}
