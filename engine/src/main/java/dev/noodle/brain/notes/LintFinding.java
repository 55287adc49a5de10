package dev.noodle.brain.notes;

import dev.noodle.files.Failures;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Something that a check found at one line of a file. */
public record LintFinding(Severity severity, String path, int line, String message) {
    public static final Comparator<LintFinding> BY_PLACE =
            Comparator.comparing(LintFinding::path).thenComparingInt(LintFinding::line);

    public enum Severity {
        ERROR,
        WARNING
    }

    public static LintFinding error(String path, int line, String message) {
        return new LintFinding(Severity.ERROR, path, line, message);
    }

    public static LintFinding warning(String path, int line, String message) {
        return new LintFinding(Severity.WARNING, path, line, message);
    }

    /** For a file that could not be read. The failure's message may begin with the path and a line of its own. */
    public static LintFinding unreadable(String path, RuntimeException failure) {
        String said = Failures.describe(failure);
        Matcher place =
                Pattern.compile(Pattern.quote(path) + "(?::(\\d{1,9}))?: ").matcher(said);
        return place.find()
                ? error(
                        path,
                        place.group(1) == null ? 1 : Integer.parseInt(place.group(1)),
                        said.substring(place.end()))
                : error(path, 1, said);
    }

    public boolean isError() {
        return severity == Severity.ERROR;
    }

    /** The same finding with its path under a folder, such as the brain's. */
    public LintFinding under(String folder) {
        return new LintFinding(severity, NotePaths.join(folder, path), line, message);
    }

    @Override
    public String toString() {
        return path + ":" + line + ": " + (isError() ? "" : "warning: ") + message;
    }
}
