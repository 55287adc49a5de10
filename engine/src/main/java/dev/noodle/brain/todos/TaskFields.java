package dev.noodle.brain.todos;

import dev.noodle.brain.todos.TodoTokens.Kind;
import dev.noodle.brain.todos.TodoTokens.Token;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The fields of Obsidian's Tasks plugin that say when a todo may run, as emoji or in Dataview's brackets. */
final class TaskFields {
    /** A pattern for what follows the last word of a title: labels, fields, or the line's end. */
    static final String AFTER_WORDS = "(?=\\h*+(?:$|\\R|[#＃~^\\[(]|<!--|%%|\\p{So}))";

    private static final Pattern SIGNED =
            Pattern.compile("(🆔|⛔|🛫|⏳|⌛)\\uFE0F?\\h*+([\\w/.-]++(?:\\h*+,\\h*+[\\w-]++)*+)");
    private static final Pattern AT_END = Pattern.compile(AFTER_WORDS);
    private static final Pattern PRIORITY = Pattern.compile("(🔺|⏫|🔼|🔽|⏬)\\uFE0F?+" + AFTER_WORDS);
    private static final Pattern BRACKETED =
            Pattern.compile("(?i)[\\[(](id|dependsOn|start|scheduled|priority)::\\h*+([^\\[\\]()\\v]{1,500}+)[\\])]");
    private static final Map<String, String> KEYS =
            Map.of("🆔", "id", "⛔", "dependson", "🛫", "start", "⏳", "scheduled", "⌛", "scheduled");
    private static final List<String> SIGNS = List.of("🔺", "⏫", "🔼", "", "🔽", "⏬");
    private static final List<String> LEVELS = List.of("highest", "high", "medium", "normal", "low", "lowest");

    private final List<String> fields;

    TaskFields(TodoMarkdown item) {
        this.fields = item.values(Kind.FIELD);
    }

    /** The field that starts at an offset; its value is {@code key:value}. */
    static Optional<Token> at(String text, int start) {
        Matcher signed = SIGNED.matcher(text).region(start, text.length());
        // In mid-sentence, a sign that words follow is an ornament.
        if (signed.lookingAt()
                && (signed.group(2).chars().anyMatch(Character::isDigit)
                        || AT_END.matcher(text)
                                .region(signed.end(), text.length())
                                .lookingAt())) {
            String key = KEYS.getOrDefault(signed.group(1), "");
            boolean ornament = key.equals("scheduled") && !signed.group(2).matches("\\d++[/.-]\\d++[/.-]\\d++");
            return ornament ? Optional.empty() : field(signed, key, signed.group(2));
        }
        Matcher priority = PRIORITY.matcher(text).region(start, text.length());
        if (priority.lookingAt()) {
            return field(priority, "priority", LEVELS.get(SIGNS.indexOf(priority.group(1))));
        }
        Matcher bracketed = BRACKETED.matcher(text).region(start, text.length());
        return bracketed.lookingAt()
                ? field(bracketed, bracketed.group(1).toLowerCase(Locale.ROOT), bracketed.group(2))
                : Optional.empty();
    }

    private static Optional<Token> field(Matcher found, String key, String value) {
        return Optional.of(new Token(Kind.FIELD, found.start(), found.end(), key + ":" + value.strip()));
    }

    static String key(String field) {
        return field.substring(0, field.indexOf(':'));
    }

    List<String> ids() {
        return values("id").toList();
    }

    List<String> dependencies() {
        return values("dependson")
                .flatMap(ids -> Arrays.stream(ids.split(",")))
                .map(String::strip)
                .toList();
    }

    /** Below 0 for a high priority, and above it for a low one. */
    int rank() {
        return values("priority")
                .map(level -> LEVELS.indexOf(level.toLowerCase(Locale.ROOT)))
                .filter(level -> level >= 0)
                .findFirst()
                .map(level -> level - LEVELS.indexOf("normal"))
                .orElse(0);
    }

    Optional<LocalDate> firstDay() {
        return dates().flatMap(typed -> date(typed).stream()).max(Comparator.naturalOrder());
    }

    Optional<String> doubt() {
        return dates().filter(typed -> date(typed).isEmpty())
                .findFirst()
                .map(typed -> "starts on \"" + typed + "\", which is not read as a date; write it as YYYY-MM-DD");
    }

    private Stream<String> dates() {
        return Stream.concat(values("start"), values("scheduled"));
    }

    private static Optional<LocalDate> date(String typed) {
        try {
            return Optional.of(LocalDate.parse(typed));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    private Stream<String> values(String key) {
        return fields.stream().filter(field -> key(field).equals(key)).map(field -> field.substring(key.length() + 1));
    }
}
