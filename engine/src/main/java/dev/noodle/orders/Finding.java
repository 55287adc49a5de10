package dev.noodle.orders;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Something about an order's work that a person should know, which the engine noticed without a model.
 *
 * @param path the file that it is about, from the project's root; empty if there is none
 */
public record Finding(Kind kind, String path, String text) {
    public enum Kind {
        SECRET,
        LARGE,
        TESTS_WEAKENED,
        GATE_CHANGED,
        LISTED_PATH,
        TESTS_PROVE_NOTHING,
        IGNORED_FILES,
        GATE_EDITS,
        TOOLS_DENIED,
        OUTSIDE_WORKTREE;

        /** The name that people and scripts see. */
        public String word() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** The text, after the path if there is one. */
    public String sentence() {
        return (path.isEmpty() ? "" : path + ": ") + text;
    }

    /** Such as {@code secret in deploy.key: It holds a private key.} */
    public String line() {
        return line(kind.word(), path, text);
    }

    public static String line(String kind, String path, String text) {
        return kind + (path.isEmpty() ? "" : " in " + path) + ": " + text;
    }

    public static String lines(List<Finding> findings) {
        return findings.stream().map(Finding::line).collect(Collectors.joining("\n"));
    }
}
