package dev.noodle.files;

/** Shortens texts for people and prompts. Lengths are in characters, and no cut splits one. */
public final class Excerpts {
    private Excerpts() {}

    public static String firstLine(String text) {
        return text.lines().findFirst().orElse("");
    }

    /** A commit's id as people see it. */
    public static String commit(String id) {
        return id.substring(0, Math.min(7, id.length()));
    }

    /** The text or, if it is longer than that, its start and an ellipsis. */
    public static String clipped(String text, int most) {
        return withoutMiddle(text, most, "…", 0);
    }

    /** The text or, if it is longer than that, its start, {@code gap} and its last {@code end} characters. */
    public static String withoutMiddle(String text, int most, String gap, int end) {
        if (text.codePointCount(0, text.length()) <= most) {
            return text;
        }
        return text.substring(0, text.offsetByCodePoints(0, Math.max(0, most - end - gap.length())))
                + gap
                + text.substring(text.offsetByCodePoints(text.length(), -end));
    }
}
