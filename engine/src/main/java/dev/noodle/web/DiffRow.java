package dev.noodle.web;

import dev.noodle.files.Excerpts;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A line of a diff. A number is null on the side that lacks the line.
 *
 * @param kind add, del, same, or note for git's remark on a missing line end
 */
record DiffRow(
        String kind, @Nullable Integer before, @Nullable Integer after, String text, BitSet changed) {
    private static final int MAX_WIDTH = 2_000;

    /** What can't be seen, passes for a line break, or reorders the code. Within an emoji, a joiner is harmless. */
    private static final Pattern MISLEADING = Pattern.compile(
            "(?:[\\p{So}\\p{Sk}\\ufe0f]\\u200d(?=\\p{So}))|([\\p{Cc}\\p{Cf}\\u2028\\u2029\\u115f\\u1160\\u3164\\uffa0&&[^\\t]])");

    /** A stretch of the line. {@code look} is empty, {@code word} if it changed, or {@code odd} for a character's code. */
    record Piece(String look, String text) {}

    static DiffRow of(String kind, @Nullable Integer before, @Nullable Integer after, String line) {
        String text = line.endsWith("\r") ? line.substring(0, line.length() - 1) : line;
        return new DiffRow(kind, before, after, Excerpts.clipped(text, MAX_WIDTH), new BitSet());
    }

    DiffRow marked(BitSet words) {
        return new DiffRow(kind, before, after, text, words);
    }

    List<Piece> pieces() {
        List<Piece> pieces = new ArrayList<>();
        Matcher odd = MISLEADING.matcher(text);
        int from = 0;
        while (odd.find()) {
            if (odd.group(1) == null) {
                continue;
            }
            split(from, odd.start(), pieces);
            pieces.add(new Piece(
                    "odd", String.format(Locale.ROOT, "U+%04X", odd.group().codePointAt(0))));
            from = odd.end();
        }
        split(from, text.length(), pieces);
        return pieces;
    }

    private void split(int from, int to, List<Piece> pieces) {
        int start = from;
        while (start < to) {
            int next = changed.get(start) ? changed.nextClearBit(start) : changed.nextSetBit(start);
            int end = next < 0 ? to : Math.min(to, next);
            pieces.add(new Piece(changed.get(start) ? "word" : "", text.substring(start, end)));
            start = end;
        }
    }
}
