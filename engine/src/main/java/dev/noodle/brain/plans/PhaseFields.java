package dev.noodle.brain.plans;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a phase's comment: {@code wave: 1 | depends_on: [2] | files: [a.py] | validate: make test}. */
final class PhaseFields {
    static final String WAVE = "wave";
    static final String DEPENDS_ON = "dependson";
    static final String FILES = "files";
    static final String VALIDATE = "validate";

    private static final Set<String> KNOWN = Set.of(WAVE, DEPENDS_ON, FILES, VALIDATE);
    private static final Pattern KEY = Pattern.compile("(?i)\\s{0,40}+(depends on|[a-z][\\w-]{0,30}+)\\h{0,9}+:");
    private static final Pattern SWALLOWED =
            Pattern.compile("(?: \\| |\\n)([a-z][\\w-]{0,30}+): [^'\"|\\n]*+(?=$|[|\\n])");
    private static final Pattern REMARK = Pattern.compile(" \\([^()]*+\\)$");
    private static final Set<String> NOTHING = Set.of("", "none", "-", "\u2013", "\u2014", "n/a", "null");

    private PhaseFields() {}

    /** The known fields of a comment. One that doesn't begin with a field has none. */
    static Map<String, String> read(String comment) {
        Map<String, String> fields = new HashMap<>();
        each(comment, (key, value) -> {
            if (KNOWN.contains(name(key))) {
                fields.putIfAbsent(name(key), value);
            }
        });
        return fields;
    }

    /** The other keys of a comment, as typed. One that follows a command has become part of it. */
    static List<String> unknown(String comment) {
        List<String> keys = new ArrayList<>();
        each(comment, (key, value) -> {
            if (!KNOWN.contains(name(key))) {
                keys.add(key.group(1));
            } else if (name(key).equals(VALIDATE)) {
                SWALLOWED.matcher(value).results().forEach(swallowed -> keys.add(swallowed.group(1)));
            }
        });
        return keys;
    }

    private static void each(String comment, BiConsumer<Matcher, String> field) {
        Matcher key = KEY.matcher(comment);
        int at = 0;
        while (at < comment.length() && key.region(at, comment.length()).lookingAt()) {
            int end = endOfValue(comment, key.end(), name(key).equals(VALIDATE));
            field.accept(key, comment.substring(key.end(), end).strip());
            at = end + 1;
        }
    }

    private static String name(Matcher key) {
        return key.group(1).toLowerCase(Locale.ROOT).replaceAll("[ _-]", "");
    }

    /** A command has pipes of its own, so only a known field outside its quotes ends it. */
    private static int endOfValue(String comment, int from, boolean command) {
        Matcher key = KEY.matcher(comment);
        char quote = 0;
        for (int at = from; at < comment.length(); at++) {
            char c = comment.charAt(at);
            if (command && c == '\\' && quote != '\'') {
                at++;
            } else if (quote != 0) {
                quote = c == quote ? 0 : quote;
            } else if (command && (c == '"' || c == '\'') && comment.indexOf(c, at + 1) > 0) {
                quote = c;
            } else if (c == '|' && at + 1 == comment.length()) {
                return at;
            } else if ((c == '\n'
                            || (c == '|' && comment.charAt(at - 1) != '|')
                            || (!command && (c == ',' || c == ';')))
                    && key.region(at + 1, comment.length()).lookingAt()
                    && (KNOWN.contains(name(key)) || (!command && (c == '|' || c == '\n')))) {
                return at;
            }
        }
        return comment.length();
    }

    /** The entries of {@code [a, b]}, {@code a, b} or one a line. Commas in braces belong to a glob. */
    static List<String> list(String value) {
        String list = REMARK.matcher(value).replaceFirst("");
        String inner = list.startsWith("[") && list.endsWith("]") ? list.substring(1, list.length() - 1) : value;
        List<String> entries = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int at = 0; at <= inner.length(); at++) {
            char c = at < inner.length() ? inner.charAt(at) : '\n';
            depth += c == '{' || c == '(' ? 1 : c == '}' || c == ')' ? -1 : 0;
            if (c == '\n' || (c == ',' && depth <= 0)) {
                entries.add(entry(inner.substring(start, at).strip()));
                start = at + 1;
            }
        }
        return entries.stream()
                .filter(entry -> !NOTHING.contains(entry.toLowerCase(Locale.ROOT)))
                .toList();
    }

    /** Without a bullet, quotes, or a remark such as {@code (new)}. */
    private static String entry(String typed) {
        return unquoted(
                REMARK.matcher(typed.replaceFirst("^- ", "")).replaceFirst("").strip());
    }

    static String unquoted(String value) {
        boolean wrapped = value.length() > 1
                && "\"'`".indexOf(value.charAt(0)) >= 0
                && value.indexOf(value.charAt(0), 1) == value.length() - 1;
        return wrapped ? value.substring(1, value.length() - 1) : value;
    }
}
