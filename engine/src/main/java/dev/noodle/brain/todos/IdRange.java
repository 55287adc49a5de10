package dev.noodle.brain.todos;

import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The ids that one dependency names: {@code #3-#5}, {@code #ENG-3 to #ENG-5}, or a single id as both ends. */
public record IdRange(String first, String last) {
    /** A pattern for the signs that join the ends of a range. */
    static final String SIGN = "(?:\\p{Pd}{1,2}+|\\.{2,3}+|\\u2026)";

    /** A pattern for the words that do. */
    static final String WORD = "(?i:to|through|thru)\\b";

    /** A pattern for either. */
    public static final String JOINT = "(?:" + SIGN + "|" + WORD + ")";

    /** Reads what {@link #toString} wrote. */
    static IdRange of(String text) {
        String[] ends = text.split("\\.\\.", 2);
        return new IdRange(ends[0], ends[ends.length - 1]);
    }

    /** The same start with another end. A bare number has the start's prefix, as in {@code #ENG-3..5}. */
    IdRange to(String end) {
        return new IdRange(first, prefix(end).isEmpty() ? prefix(first) + end : end);
    }

    /** Its ends, and those of the known ids that lie between them, in order. */
    List<String> among(Stream<String> known) {
        return first.equals(last)
                ? List.of(first)
                : Stream.concat(Stream.of(first, last), known.filter(this::encloses))
                        .sorted(Comparator.comparingLong(IdRange::number))
                        .toList();
    }

    /** Every number from end to end, or none if the ids are not plain numbers. */
    public LongStream numbers() {
        return TodoIds.number(first) < 0 || TodoIds.number(last) < 0
                ? LongStream.empty()
                : LongStream.rangeClosed(low(), high());
    }

    private boolean encloses(String id) {
        return number(id) > low()
                && number(id) < high()
                && prefix(id).equals(prefix(first))
                && prefix(id).equals(prefix(last));
    }

    private long low() {
        return Math.min(number(first), number(last));
    }

    private long high() {
        return Math.max(number(first), number(last));
    }

    private static String prefix(String id) {
        return id.substring(0, id.lastIndexOf('-') + 1);
    }

    private static long number(String id) {
        return TodoIds.number(id.substring(prefix(id).length()));
    }

    @Override
    public String toString() {
        return first.equals(last) ? first : first + ".." + last;
    }
}
