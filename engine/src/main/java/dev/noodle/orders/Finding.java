package dev.noodle.orders;

import java.util.Locale;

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
}
