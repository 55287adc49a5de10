package dev.noodle.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;

/** Finds the words that differ between some removed lines and the lines that replace them. JGit compares them. */
final class ChangedWords {
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{M}\\p{N}_]++|[ \\t]++|(?s:.)");
    private static final int MAX_LENGTH = 20_000;

    /** A line that changed more than this is simply a new one, and marks would be noise. */
    private static final double MOST = 0.7;

    /** For each line of a side, the characters that changed. */
    record Marks(List<BitSet> before, List<BitSet> after) {}

    private ChangedWords() {}

    static Marks of(List<String> before, List<String> after) {
        Side old = new Side(before);
        Side fresh = new Side(after);
        if (old.text.length() + fresh.text.length() <= MAX_LENGTH) {
            for (Edit edit :
                    new HistogramDiff().diff(RawTextComparator.DEFAULT, old.wordPerLine(), fresh.wordPerLine())) {
                old.mark(edit.getBeginA(), edit.getEndA());
                fresh.mark(edit.getBeginB(), edit.getEndB());
            }
        }
        return new Marks(old.byLine(), fresh.byLine());
    }

    private static final class Side {
        private final List<String> lines;
        private final String text;
        private final List<Integer> starts = new ArrayList<>();
        private final BitSet changed = new BitSet();

        Side(List<String> lines) {
            this.lines = lines;
            text = String.join("\n", lines);
        }

        RawText wordPerLine() {
            StringBuilder words = new StringBuilder();
            WORD.matcher(text).results().forEach(word -> {
                starts.add(word.start());
                words.append(word.group().replace("\n", "")).append('\n');
            });
            starts.add(text.length());
            return new RawText(words.toString().getBytes(UTF_8));
        }

        void mark(int from, int to) {
            int start = starts.get(from);
            // A lone space between two changed words is taken along.
            boolean bridged = from < to && start > 1 && changed.get(start - 2) && text.charAt(start - 1) == ' ';
            changed.set(bridged ? start - 1 : start, starts.get(to));
        }

        List<BitSet> byLine() {
            List<BitSet> marks = new ArrayList<>();
            int start = 0;
            for (String line : lines) {
                BitSet own = changed.get(start, start + line.length());
                marks.add(own.cardinality() > MOST * line.length() ? new BitSet() : own);
                start += line.length() + 1;
            }
            return marks;
        }
    }
}
