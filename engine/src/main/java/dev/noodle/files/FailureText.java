package dev.noodle.files;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds what matters in the output of something that failed. */
public final class FailureText {
    private static final int MAX_LINE = 160;
    private static final int MAX_EXCERPT = 4000;
    private static final int BEFORE = 2;
    private static final int AFTER = 14;
    private static final int LAST_LINES = 12;
    private static final int GIST_LINES = 12;
    private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;?]*+[A-Za-z]");

    /** How Node's test runner reports a file that threw as it was loaded. The error itself comes before that. */
    private static final String WHOLE_FILE = " \\d+ - \\S+\\.[cm]?[jt]s$";

    /** The signs of a cause, the most telling first. */
    private static final List<Pattern> SIGNS = Stream.of(
                    "timed out after|printed nothing for|\\bE(?:NOSPC|NOENT|ACCES|PERM|NOMEM|MFILE|ROFS|ADDRINUSE|CONN[A-Z]+|TIMEDOUT|NOTFOUND|AI_AGAIN)\\b|No space left|OutOfMemory|: (?:command )?not found",
                    "^\\W*(?:FAILED|FAIL|not ok(?!" + WHOLE_FILE
                            + "))\\b.{3}|^\\s*[\u2715\u2716\u2717\u00d7\u25cf] |<<< (?:FAILURE|ERROR)|\\bFAILED$|panicked at|\\berror(?:\\[\\w+]| TS\\d+)?: (?!'test failed')|^\\s*\\d+:\\d+ +error|^\\[warn] ",
                    "\\w(?:Error|Exception)\\b|^(?:# )?Error\\b|^not ok|\\[ERROR]|^fatal: |^panic: ",
                    "(?i)\\b(?:fail(?:s|ed|ure|ing)?|errors?|cannot|denied|refused|unreachable|already in use)\\b")
            .map(Pattern::compile)
            .toList();

    /** Lines that only look like a failure: passing tests, counts of zero, headings, and what package managers say of any failure. */
    private static final Pattern HARMLESS = Pattern.compile(
            "^\\s*(?:[\u2713\u2714\u221a>] |ok \\d|PASS\\b|--- PASS|=== RUN|# Subtest|npm (?:error|ERR!|warn) (?:Lifecycle|A complete log|path|command)|at )|\\.\\.\\. ok$|\\bPASSED\\b|(?<![\\d.])0 (?:fail|error)|Failures: 0, Errors: 0|\\bfail 0$|failing tests:$|^Standard error:$");

    private static final Pattern PORT_BUSY =
            Pattern.compile("EADDRINUSE|(?i:address already in use|port is already allocated)");
    private static final Pattern OUTSIDE = Pattern.compile(PORT_BUSY
            + "|\\bE(?:NOSPC|CONNREFUSED|TIMEDOUT|NOTFOUND|AI_AGAIN)\\b|No space left|(?i:connection refused)");

    private FailureText() {}

    /** Whether it could not listen on a port. */
    public static boolean portBusy(String output) {
        return lines(output).stream().anyMatch(line -> shows(PORT_BUSY, line));
    }

    /** Whether it names a cause that may lie outside the code: a port, the disk or the network. */
    public static boolean fromOutside(String output) {
        return lines(output).stream().anyMatch(line -> shows(OUTSIDE, line));
    }

    public static String withoutColour(String output) {
        return COLOUR.matcher(output).replaceAll("").replaceAll("[\\p{Cc}&&[^\\t\\r\\n]]", "");
    }

    /** The one line that best says what went wrong; where none stands out, the last. Empty if there is no text. */
    public static String tellingLine(String output) {
        List<String> lines =
                lines(output).stream().filter(line -> !line.isBlank()).toList();
        String line = SIGNS.stream()
                .flatMap(sign -> lines.stream().filter(each -> shows(sign, each)).findFirst().stream())
                .findFirst()
                .orElse(lines.isEmpty() ? "" : lines.get(lines.size() - 1));
        return Excerpts.clipped(line.strip().replaceAll("\\s+", " "), MAX_LINE);
    }

    /** The sentence with the output's telling line after it, or with a full stop if there is none. */
    public static String explained(String sentence, String output) {
        String line = tellingLine(output);
        return sentence + (line.isEmpty() ? "." : ": " + line + (line.matches(".*[.!?\u2026]") ? "" : "."));
    }

    /** The output without colour. A long one is cut down to its failures, with the lines around them, and its end. */
    public static String excerpt(String output) {
        String plain = withoutColour(output);
        if (plain.length() <= MAX_EXCERPT) {
            return plain;
        }
        List<String> lines = lines(plain).stream()
                .map(line -> Excerpts.clipped(line, 2 * MAX_LINE))
                .toList();
        NavigableSet<Integer> kept = new TreeSet<>();
        int size = 0;
        for (int i = lines.size() - 1; i >= Math.max(0, lines.size() - LAST_LINES) && size < MAX_EXCERPT / 4; i--) {
            size += keep(lines, i, kept);
        }
        for (Pattern sign : SIGNS) {
            for (int i = 0; i < lines.size() && size < MAX_EXCERPT; i++) {
                if (shows(sign, lines.get(i))) {
                    for (int near = Math.max(0, i - BEFORE); near <= Math.min(lines.size() - 1, i + AFTER); near++) {
                        size += size < MAX_EXCERPT || near == i ? keep(lines, near, kept) : 0;
                    }
                }
            }
        }
        // Where nothing stands out, the end is the best guess.
        for (int i = lines.size() - 1; i >= 0 && size < MAX_EXCERPT / 2; i--) {
            size += keep(lines, i, kept);
        }
        StringBuilder text = new StringBuilder();
        for (int index : kept) {
            int gap = index - requireNonNullElse(kept.lower(index), -1) - 1;
            text.append(leftOut(gap)).append(lines.get(index)).append('\n');
        }
        return text.toString();
    }

    /** The telling line and those after it, up to {@code most} in all. */
    public static List<String> firstFailing(String output, int most) {
        List<String> lines = output.strip().lines().toList();
        return lines.stream().skip(tellingIndex(lines)).limit(most).toList();
    }

    /** The output if it is short, and otherwise a dozen lines from its telling one. */
    public static String gist(String output) {
        List<String> lines = output.strip().lines().toList();
        if (lines.size() <= 2 * GIST_LINES) {
            return output;
        }
        int from = Math.min(tellingIndex(lines), lines.size() - GIST_LINES);
        return leftOut(from)
                + String.join("\n", lines.subList(from, from + GIST_LINES)) + "\n"
                + leftOut(lines.size() - from - GIST_LINES);
    }

    private static int tellingIndex(List<String> lines) {
        String telling = tellingLine(String.join("\n", lines));
        return IntStream.range(0, lines.size())
                .filter(i -> tellingLine(lines.get(i)).equals(telling))
                .findFirst()
                .orElse(0);
    }

    private static String leftOut(int lines) {
        return lines > 0 ? "[" + Plurals.of(lines, "line") + " left out]\n" : "";
    }

    private static int keep(List<String> lines, int index, Set<Integer> kept) {
        return kept.add(index) ? lines.get(index).length() + 1 : 0;
    }

    private static boolean shows(Pattern sign, String line) {
        String start = Excerpts.clipped(line, 2 * MAX_LINE);
        return sign.matcher(start).find() && !HARMLESS.matcher(start).find();
    }

    private static List<String> lines(String output) {
        return withoutColour(output).lines().toList();
    }
}
