package dev.noodle.markdown;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.DecodedText;
import dev.noodle.files.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The block of keys that opens a file. Each key is read alone, so a bad one hides no other, and values are never
 * retyped: {@code no} and {@code 1.10} stay text. Keys match in any case, and with {@code _} for {@code -}.
 */
public final class Frontmatter {
    public record Problem(int line, String text) {}

    /** The value runs from just after the colon to the end of its last line. */
    private record Entry(String key, int line, int start, int valueStart, int end) {}

    private static final Pattern KEY =
            Pattern.compile("( *+)([\"']?)([\\p{L}_][\\p{L}\\p{N}_.-]*+(?: [\\p{L}\\p{N}_.-]++){0,5})\\2 *+:(?!//)");

    /** Such as {@code $schema:} or {@code Owner (team):}. Too like prose to open a block, but it ends the value above. */
    private static final Pattern ODD_KEY =
            Pattern.compile("( *+)()([^\\s#*`\\[{|>:-][^\\s:]*+(?: \\([^()]*+\\))?):(?= |$)");

    private static final Set<String> YES = Set.of("true", "yes", "on", "1");

    private final String text;
    private final Map<String, Entry> entries;
    private final int closer;
    private final @Nullable Problem problem;

    private Frontmatter(String text, Map<String, Entry> entries, int closer, @Nullable Problem problem) {
        this.text = text;
        this.entries = entries;
        this.closer = closer;
        this.problem = problem;
    }

    public static Frontmatter read(String text) {
        int at = 0;
        int line = 1;
        while (at < text.length() && Lines.at(text, at).isBlank()) {
            at = Lines.afterLine(text, at);
            line++;
        }
        return Lines.at(text, at).strip().equals("---")
                ? readBlock(text, Lines.afterLine(text, at), line)
                : none(text, null);
    }

    private static Frontmatter readBlock(String text, int from, int opener) {
        Map<String, Entry> entries = new LinkedHashMap<>();
        Entry open = null;
        int margin = 0;
        boolean prose = false;
        int number = opener + 1;
        for (int at = from; at < text.length(); at = Lines.afterLine(text, at), number++) {
            String line = Lines.at(text, at);
            String bare = line.strip();
            boolean outer = open == null || Lines.indent(line) <= margin;
            if (outer && (bare.equals("---") || bare.equals("..."))) {
                // Two rules with no key between them are only rules.
                return prose && entries.isEmpty() ? none(text, null) : new Frontmatter(text, entries, at, null);
            }
            Matcher key = KEY.matcher(line);
            if (outer
                    && (key.lookingAt()
                            || (open != null && key.usePattern(ODD_KEY).lookingAt()))) {
                margin = key.end(1);
                open = new Entry(key.group(3), number, at, at + key.end(), at + line.length());
            } else if (bare.isEmpty() || (outer && bare.startsWith("#"))) {
                continue;
            } else if (open == null) {
                prose = true;
                continue;
            } else {
                open = new Entry(open.key(), open.line(), open.start(), open.valueStart(), at + line.length());
            }
            entries.put(normal(open.key()), open);
        }
        return none(
                text,
                entries.isEmpty()
                        ? null
                        : new Problem(opener, "the frontmatter is never closed. End it with a line of ---."));
    }

    private static Frontmatter none(String text, @Nullable Problem problem) {
        return new Frontmatter(text, Map.of(), -1, problem);
    }

    private static String normal(String key) {
        return key.toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Sets one key, adding a block if there is none. Every other byte stays as it was. */
    public static String set(String text, String key, String value) {
        Frontmatter front = read(text);
        // Formatters want a blank line below a new block.
        boolean tight = !front.present() && Lines.endOfLine(text, 0) > 0;
        return (tight ? none(DecodedText.newline(text) + text, null) : front)
                .splice(key, old -> YamlEdits.value(old, value));
    }

    public static String set(String text, String key, List<String> values) {
        return read(text).splice(key, old -> YamlEdits.list(old, values));
    }

    public static String remove(String text, String key) {
        String rest = text;
        Entry entry;
        while ((entry = read(rest).entries.get(normal(key))) != null) {
            rest = rest.substring(0, entry.start()) + rest.substring(Lines.afterLine(rest, entry.end()));
        }
        return rest;
    }

    /** Makes one key as it is in another block: typed the same way, or absent. */
    public static String copy(String text, String key, Frontmatter from) {
        return from.raw(key).map(raw -> read(text).splice(key, old -> raw)).orElseGet(() -> remove(text, key));
    }

    private String splice(String key, UnaryOperator<String> change) {
        String newline = DecodedText.newline(text);
        String yaml = Lines.withNewline(change.apply(raw(key).orElse("")), newline);
        Entry entry = entries.get(normal(key));
        if (entry != null) {
            return text.substring(0, entry.valueStart()) + yaml + text.substring(entry.end());
        }
        String line = key + ":" + yaml + newline;
        if (!present()) {
            return "---" + newline + line + "---" + newline + text;
        }
        int margin = entries.values().stream()
                .mapToInt(other -> Lines.indent(Lines.at(text, other.start())))
                .min()
                .orElseGet(() -> Lines.indent(Lines.at(text, closer)));
        return text.substring(0, closer) + " ".repeat(margin) + line + text.substring(closer);
    }

    public boolean present() {
        return closer >= 0;
    }

    /** Why a block that was begun was not read. The whole text is then the body. */
    public Optional<Problem> problem() {
        return Optional.ofNullable(problem);
    }

    public int bodyOffset() {
        return present() ? Lines.afterLine(text, closer) : 0;
    }

    public String body() {
        return text.substring(bodyOffset());
    }

    /** The keys as typed. */
    public List<String> keys() {
        return entries.values().stream().map(Entry::key).toList();
    }

    /** A key's line, or 1 if there is no such key. */
    public int line(String key) {
        Entry entry = entries.get(normal(key));
        return entry == null ? 1 : entry.line();
    }

    /** A key's value, unless it is empty. A {@code #} with a space on each side starts a comment; {@code #12} doesn't. */
    public Optional<String> get(String key) {
        return raw(key).map(raw -> YamlValues.text(raw, true)).filter(value -> !value.isEmpty());
    }

    /** Like {@link #get}, for a sentence or a command, in which no {@code #} starts a comment. */
    public Optional<String> prose(String key) {
        return raw(key).map(raw -> YamlValues.text(raw, false)).filter(value -> !value.isEmpty());
    }

    /** The items of {@code [a, b]}, of {@code a, b} or of a block list. */
    public List<String> list(String key) {
        return raw(key).map(YamlValues::list).orElse(List.of());
    }

    /** A value that was written as a line of JSON, bare or in a block, even if a YAML formatter has rewrapped it. */
    public Optional<JsonNode> json(String key) {
        return raw(key).flatMap(
                        raw -> Json.parse(raw.replaceFirst("^ *\\|-?\\n", "")).or(() -> StrictYaml.json(raw)))
                .flatMap(value -> value.isTextual() ? Json.parse(value.asText()) : Optional.of(value));
    }

    public boolean isTrue(String key) {
        return get(key).filter(value -> YES.contains(value.toLowerCase(Locale.ROOT)))
                .isPresent();
    }

    /** All that follows a key's colon, as typed, with line feeds. */
    public Optional<String> raw(String key) {
        return Optional.ofNullable(entries.get(normal(key)))
                .map(entry -> Lines.withNewline(text.substring(entry.valueStart(), entry.end()), "\n"));
    }
}
