package dev.noodle.brain.plans;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Repairs fences that are nested by mistake. Agents put a fence inside a fence of the same length when they quote
 * Markdown. A parser then ends the outer one early, takes quoted headings for real ones, and hides the real tasks that
 * follow.
 */
final class NestedFences {
    private static final Pattern FENCE = Pattern.compile("(?m)^\\h*+(`{3,}+)\\h*+([^`\\r\\n]*+)$");

    private NestedFences() {}

    /** The text with the inner fences' backticks replaced. Every offset stays true. */
    static String flattened(String text) {
        List<MatchResult> fences = FENCE.matcher(text).results().toList();
        StringBuilder flat = new StringBuilder(text);
        int open = 0;
        while (open < fences.size()) {
            int close = closer(fences, open);
            if (close == fences.size()) {
                return text; // They don't pair up, so the parser's reading is as good as any.
            }
            for (MatchResult inner : fences.subList(open + 1, close)) {
                flat.replace(
                        inner.start(1), inner.end(1), "'".repeat(inner.group(1).length()));
            }
            open = close + 1;
        }
        return flat.toString();
    }

    /** A fence that names a language can only open a block. */
    private static int closer(List<MatchResult> fences, int open) {
        int depth = 1;
        for (int at = open + 1; at < fences.size(); at++) {
            if (fences.get(at).group(1).length() >= fences.get(open).group(1).length()) {
                depth += fences.get(at).group(2).isEmpty() ? -1 : 1;
                if (depth == 0) {
                    return at;
                }
            }
        }
        return fences.size();
    }
}
