package dev.noodle.brain.todos;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.Sequence;
import org.eclipse.jgit.diff.SequenceComparator;

/** A three-way merge of lists that cannot conflict: both sides' removals and additions are made, ours first. */
final class ListMerge {
    /** What to do where both sides replaced the same elements. */
    enum Clash {
        KEEP_BOTH,
        OURS_WINS
    }

    /** An element of the result, by its index on one side. */
    record Pick(boolean ours, int index) {}

    private ListMerge() {}

    static List<String> strings(List<String> base, List<String> ours, List<String> theirs, Clash clash) {
        return picks(base, ours, theirs, clash).stream()
                .map(pick -> (pick.ours() ? ours : theirs).get(pick.index()))
                .toList();
    }

    static List<Pick> picks(List<String> base, List<String> ours, List<String> theirs, Clash clash) {
        Side mine = new Side(base, ours);
        Side other = new Side(base, theirs);
        List<Pick> picks = new ArrayList<>();
        int next = 0;
        for (int at = 0; at <= base.size(); at++) {
            Edit own = mine.endingAt.get(at);
            Edit incoming = other.endingAt.get(at);
            if (own != null) {
                IntStream.range(own.getBeginB(), own.getEndB()).forEach(i -> picks.add(new Pick(true, i)));
                next = own.getEndB();
            }
            if (incoming != null) {
                // Of an edit that loses a clash, what goes beyond the replaced elements is still an addition.
                boolean loses = clash == Clash.OURS_WINS && mine.replacedAnyOf(incoming);
                int from = Math.min(incoming.getEndB(), incoming.getBeginB() + (loses ? incoming.getLengthA() : 0));
                // What both sides wrote at this place is written once.
                List<String> written = own == null ? List.of() : ours.subList(own.getBeginB(), own.getEndB());
                for (Edit extra : diff(written, theirs.subList(from, incoming.getEndB()))) {
                    IntStream.range(extra.getBeginB(), extra.getEndB())
                            .forEach(i -> picks.add(new Pick(false, from + i)));
                }
            }
            if (at < base.size() && !mine.removed.get(at)) {
                if (!other.removed.get(at) || (clash == Clash.OURS_WINS && mine.replacedAnyOf(other.covering(at)))) {
                    picks.add(new Pick(true, next));
                }
                next++;
            }
        }
        return picks;
    }

    /** For each element of {@code to} that comes from {@code from}, its index there. */
    static Map<Integer, Integer> unchanged(List<String> from, List<String> to) {
        Map<Integer, Integer> indexes = new HashMap<>();
        List<Edit> edits = new ArrayList<>(diff(from, to));
        edits.add(new Edit(from.size(), to.size()));
        int at = 0;
        for (Edit edit : edits) {
            for (; at < edit.getBeginB(); at++) {
                indexes.put(at, at + edit.getBeginA() - edit.getBeginB());
            }
            at = edit.getEndB();
        }
        return indexes;
    }

    private static List<Edit> diff(List<String> from, List<String> to) {
        return new HistogramDiff().diff(new ByValue(), new Elements(from), new Elements(to));
    }

    private static final class Side {
        final TreeMap<Integer, Edit> endingAt = new TreeMap<>();
        final BitSet removed = new BitSet();

        Side(List<String> base, List<String> side) {
            for (Edit edit : diff(base, side)) {
                // Two edits may touch; as one, each place has a single edit.
                endingAt.merge(
                        edit.getEndA(),
                        edit,
                        (first, second) ->
                                new Edit(first.getBeginA(), second.getEndA(), first.getBeginB(), second.getEndB()));
                removed.set(edit.getBeginA(), edit.getEndA());
            }
        }

        boolean replacedAnyOf(Edit edit) {
            int first = removed.nextSetBit(edit.getBeginA());
            return first >= 0 && first < edit.getEndA();
        }

        Edit covering(int removedAt) {
            return endingAt.higherEntry(removedAt).getValue();
        }
    }

    private static final class Elements extends Sequence {
        final List<String> values;

        Elements(List<String> values) {
            this.values = values;
        }

        @Override
        public int size() {
            return values.size();
        }
    }

    private static final class ByValue extends SequenceComparator<Elements> {
        @Override
        public boolean equals(Elements one, int at, Elements other, int otherAt) {
            return one.values.get(at).equals(other.values.get(otherAt));
        }

        @Override
        public int hash(Elements elements, int at) {
            return elements.values.get(at).hashCode();
        }
    }
}
