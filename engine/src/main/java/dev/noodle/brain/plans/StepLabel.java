package dev.noodle.brain.plans;

import dev.noodle.brain.notes.NotePaths;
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
            + ")?)(?:(phase|pr)[\\h#-]*+|t)" + NUMBER + "[\\h*_\\]]*+([:.)(~\\p{Pd}]|$)?");
    private static final Pattern FILE = Pattern.compile("(?i)phase[-_ ]?" + NUMBER + "(.*+)");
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

    /** The phase in a file name such as {@code phase-01-index}. */
    static Optional<StepLabel> ofFile(String path) {
        Matcher name = FILE.matcher(NotePaths.name(path));
        return name.matches()
                ? Optional.of(new StepLabel(
                        Kind.PHASE, name.group(1), tidy(name.group(2).replaceAll("[-_]", " ")), false, true))
                : Optional.empty();
    }

    /** An entry of {@code depends_on}: a bare number, a label or a phase's file. */
    static Optional<StepLabel> ofReference(String text) {
        Matcher bare = BARE.matcher(text);
        return bare.matches() ? read("Phase " + bare.group(1)) : read(text);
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

    /** Equal for two labels of one step; {@code PR 1} and {@code Phase 1} are two. */
    String identity() {
        return kind + key();
    }

    /** Puts 2 before 6, 6 before 6a, and all before 10. */
    String sortKey() {
        return Pattern.compile("\\d++")
                .matcher(key())
                .replaceAll(digits -> "0".repeat(9 - digits.group().length()) + digits.group());
    }
}
