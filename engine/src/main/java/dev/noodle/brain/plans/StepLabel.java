package dev.noodle.brain.plans;

import dev.noodle.brain.notes.NotePaths;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The words that name a step, in a heading, a list or a {@code depends_on}: {@code Phase 6b — X}, {@code PR 2},
 * {@code T3}.
 *
 * @param separated whether punctuation, or nothing at all, follows the number
 */
record StepLabel(Kind kind, String number, String title, boolean struck, boolean separated) {
    enum Kind {
        PHASE,
        PR,
        TASK
    }

    private static final String NUMBER = "(\\d{1,9}+(?:\\.\\d{1,9}+){0,3}+[a-z]?+)(?![\\p{L}\\p{N}])";
    private static final String MARKS = "[^\\p{L}\\p{N}]*+";
    private static final String SECTION = "\\d{1,3}+[.)][\\d.]{0,9}+\\h";
    private static final Pattern START = Pattern.compile("(?i)(" + MARKS + "(?:" + SECTION + MARKS
            + ")?)(?:(phase|pr)[\\h#-]*+|t)" + NUMBER + "[\\h*_\\]]*+([:.)(~\\p{Pd}\\p{So}]|$)?");
    private static final Pattern FILE = Pattern.compile("(?i)phase[-_ ]?" + NUMBER + "(.*+)");
    private static final String AFTER = "[\\h*_\\]]*+([:.)(~\\p{Pd}\\p{So}]|$)";
    private static final List<String> COUNTS =
            List.of("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten");
    private static final String LAST = "final";
    private static final Pattern NAMED =
            Pattern.compile("(?i)(" + MARKS + "(?:" + SECTION + MARKS + ")?)(?:phase\\h++([a-z]\\d?|[ivx]{2,4}|final|"
                    + String.join("|", COUNTS) + ")|(?:final|last)\\h++phase)(?!-\\p{L})" + AFTER);
    private static final Pattern TASK = Pattern.compile("(?i)^(" + MARKS + ")task[\\h#-]*+(?=\\d)");
    private static final Pattern LETTERED_FILE = Pattern.compile("(?i)phase[-_ ]([a-z]|final)(?![\\p{L}\\p{N}])(.*+)");
    private static final Pattern TICK = Pattern.compile("\\[[xX]]\\h++");
    private static final Pattern BARE = Pattern.compile("(?i)#?" + NUMBER);

    static Optional<StepLabel> read(String text) {
        Matcher label = START.matcher(text);
        if (!label.lookingAt()) {
            return Optional.empty();
        }
        Kind kind =
                label.group(2) == null ? Kind.TASK : Kind.valueOf(label.group(2).toUpperCase(Locale.ROOT));
        boolean struck = label.group(1).contains("~~");
        String rest = text.substring("(".equals(label.group(4)) ? label.start(4) : label.end());
        return Optional.of(new StepLabel(kind, label.group(3), tidy(rest), struck, label.group(4) != null));
    }

    /** A phase with a letter or a word for its number: {@code Phase B}, {@code Phase IV}, {@code Final Phase}. */
    static Optional<StepLabel> ofNamedPhase(String text) {
        Matcher label = NAMED.matcher(text);
        if (!label.lookingAt()) {
            return Optional.empty();
        }
        String name = label.group(2) == null ? LAST : label.group(2);
        int count = COUNTS.indexOf(name.toLowerCase(Locale.ROOT));
        String rest = text.substring(label.group(3).equals("(") ? label.start(3) : label.end());
        return Optional.of(new StepLabel(
                Kind.PHASE,
                count < 0 ? name : Integer.toString(count),
                tidy(rest),
                label.group(1).contains("~~"),
                true));
    }

    /** {@code Task 3}, which is {@code T3} spelled out. */
    static Optional<StepLabel> ofTask(String text) {
        Matcher word = TASK.matcher(text);
        return word.find() ? read(word.replaceFirst("$1T")) : Optional.empty();
    }

    static Optional<StepLabel> ofAny(String text) {
        return read(text).or(() -> ofNamedPhase(text)).or(() -> ofTask(text));
    }

    /** A ticked heading or item means the same as one that is struck out. */
    static String withoutTick(String text) {
        Matcher tick = TICK.matcher(text);
        return tick.lookingAt() ? "~~" + text.substring(tick.end()) : text;
    }

    /** The phase in a file name such as {@code phase-01-index} or {@code phase-b}. */
    static Optional<StepLabel> ofFile(String path) {
        Matcher name = FILE.matcher(NotePaths.name(path));
        return name.matches() || name.usePattern(LETTERED_FILE).matches()
                ? Optional.of(new StepLabel(
                        Kind.PHASE, name.group(1), tidy(name.group(2).replaceAll("[-_]", " ")), false, true))
                : Optional.empty();
    }

    /** An entry of {@code depends_on}: a bare number, a label or a phase's file. */
    static Optional<StepLabel> ofReference(String text) {
        Matcher bare = BARE.matcher(text);
        return bare.matches() ? read("Phase " + bare.group(1)) : ofAny(text).or(() -> ofNamedPhase("Phase " + text));
    }

    /** A title without the comment, emphasis and strike-through marks around it. */
    static String tidy(String text) {
        String title =
                text.split("<!--", 2)[0].replace("~~", "").replace("**", "").strip();
        return title.replaceFirst("^[~:\\p{Pd}]\\h*+", "");
    }

    /** The same for every way to write one number, so that {@code 01} is {@code 1}. */
    static String key(String number) {
        return number.toLowerCase(Locale.ROOT).replaceAll("(?<!\\d)0+(?=\\d)", "");
    }

    String key() {
        return key(number);
    }

    boolean numeric() {
        return Character.isDigit(number.charAt(0));
    }

    /** Equal for two labels of one step; {@code PR 1} and {@code Phase 1} are two. */
    String identity() {
        return kind + key();
    }

    /** Puts 2 before 6, 6 before 6a, all before 10, and the final phase last. */
    String sortKey() {
        return key().equals(LAST)
                ? "~"
                : Pattern.compile("\\d++")
                        .matcher(key())
                        .replaceAll(digits -> "0".repeat(9 - digits.group().length()) + digits.group());
    }
}
