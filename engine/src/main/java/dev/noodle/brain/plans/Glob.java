package dev.noodle.brain.plans;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A path pattern. The JDK's globs only match a pattern with a path; plans also need to know whether two patterns
 * could match one file that may not exist yet.
 */
final class Glob {
    private static final int MAX_ALTERNATIVES = 256;
    private static final Pattern BRACES = Pattern.compile("\\{([^{}]*+)}");
    private static final Piece STAR = new Piece("a", c -> true);
    private static final List<Piece> ANY_DEPTH = List.of(STAR, STAR);

    /** One character of a name. If two pieces accept a character in common, one is among their {@code samples}. */
    private record Piece(String samples, IntPredicate accepts) {
        static Piece of(int literal) {
            return new Piece(Character.toString(literal), c -> c == literal);
        }

        /** What a class accepts starts and ends at, or next to, the characters that it lists. */
        static Piece ofClass(String set) {
            int[] edges = set.chars()
                    .flatMap(c -> IntStream.of(c, Math.max(0, c - 1), c + 1))
                    .toArray();
            return new Piece(new String(edges, 0, edges.length), members(set));
        }

        boolean meets(Piece other) {
            return acceptsAnyOf(samples, other) || acceptsAnyOf(other.samples, other);
        }

        private boolean acceptsAnyOf(String characters, Piece other) {
            return characters.codePoints().anyMatch(accepts.and(other.accepts));
        }
    }

    private final List<List<Piece>> names;
    private final List<List<Piece>> withContents;
    private final boolean looksLikeFile;

    /** What comes before the first wildcard. It tells most patterns apart at little cost. */
    private final String stem;

    private Glob(String path, Function<String, List<Piece>> reader) {
        List<String> parts = Arrays.stream(path.split("/", -1))
                .filter(part -> !part.isEmpty() && !part.equals("."))
                .toList();
        stem = String.join("/", parts).split("[*?\\[]", 2)[0];
        names = parts.stream().map(reader).toList();
        withContents = Stream.concat(names.stream(), Stream.of(ANY_DEPTH)).toList();
        looksLikeFile = !path.endsWith("/")
                && !parts.isEmpty()
                && parts.get(parts.size() - 1).lastIndexOf('.') > 0;
    }

    static Glob literal(String path) {
        return new Glob(path, name -> name.codePoints().mapToObj(Piece::of).toList());
    }

    /** Each reading of an entry: one per choice in braces, and its very text, as {@code app/[id]/} is a real name. */
    static List<Glob> read(String entry) {
        List<Glob> readings = new ArrayList<>();
        Deque<String> open = new ArrayDeque<>(List.of(entry.replace('\\', '/').replace("**.", "**/*.")));
        while (!open.isEmpty()) {
            String path = open.pop();
            Matcher braces = BRACES.matcher(path);
            if (braces.find()) {
                if (readings.size() + open.size() >= MAX_ALTERNATIVES) {
                    return read(withoutChoices(entry));
                }
                for (String choice : braces.group(1).split(",", -1)) {
                    open.push(path.substring(0, braces.start()) + choice + path.substring(braces.end()));
                }
            } else if (!path.isBlank()) {
                readings.add(new Glob(path, name -> pieces(name, false)));
                if (path.contains("[")) {
                    readings.add(new Glob(path, name -> pieces(name, true)));
                }
            }
        }
        if (entry.contains("{")) {
            readings.add(literal(entry));
        }
        return readings;
    }

    /** A star stands for all the braces; if they span folders, for all that lies below too. */
    private static String withoutChoices(String entry) {
        int open = entry.indexOf('{');
        int close = entry.lastIndexOf('}');
        return entry.substring(0, open) + "*"
                + (entry.lastIndexOf('/', close) > open ? "/" : entry.substring(close + 1));
    }

    private static List<Piece> pieces(String name, boolean classes) {
        List<Piece> pieces = new ArrayList<>();
        int at = 0;
        while (at < name.length()) {
            int c = name.codePointAt(at);
            int close = classes && c == '[' ? name.indexOf(']', at + 2) : -1;
            if (close > 0) {
                pieces.add(Piece.ofClass(name.substring(at + 1, close)));
                at = close + 1;
            } else {
                pieces.add(c == '*' ? STAR : c == '?' ? new Piece("?", any -> true) : Piece.of(c));
                at += Character.charCount(c);
            }
        }
        return pieces;
    }

    private static IntPredicate members(String set) {
        boolean negated = set.startsWith("!") || set.startsWith("^");
        String listed = negated ? set.substring(1) : set;
        BitSet members = new BitSet();
        int at = 0;
        while (at < listed.length()) {
            int last = at + 2 < listed.length() && listed.charAt(at + 1) == '-' ? at + 2 : at;
            members.set(listed.charAt(at), Math.max(listed.charAt(at), listed.charAt(last)) + 1);
            at = last + 1;
        }
        return c -> negated != members.get(c);
    }

    /** Whether the file is this one, or inside it. */
    boolean holds(Glob file) {
        return pathsMeet(withContents, file.names);
    }

    /**
     * Were {@code a.js} taken for a folder, it could hold Python files and so meet {@code **}{@code /*.py}. A name with
     * an extension is therefore a file, unless the other pattern spells out a way into it.
     */
    boolean meets(Glob other) {
        return (stem.startsWith(other.stem) || other.stem.startsWith(stem))
                && (pathsMeet(reach(), other.reach()) || leadsInto(other) || other.leadsInto(this));
    }

    private List<List<Piece>> reach() {
        return looksLikeFile ? names : withContents;
    }

    private boolean leadsInto(Glob folder) {
        return !folder.names.contains(ANY_DEPTH)
                && pathsMeet(
                        names.stream()
                                .takeWhile(name -> !name.equals(ANY_DEPTH))
                                .toList(),
                        folder.withContents);
    }

    private static boolean pathsMeet(List<List<Piece>> a, List<List<Piece>> b) {
        return meet(a, b, ANY_DEPTH, (x, y) -> meet(x, y, STAR, Piece::meets));
    }

    /** Whether some sequence matches both patterns, in which {@code star} stands for any run of items. */
    private static <T> boolean meet(List<T> a, List<T> b, T star, BiPredicate<T, T> same) {
        boolean[] row = new boolean[b.size() + 2];
        row[0] = true;
        for (int i = 0; ; i++) {
            boolean[] next = new boolean[row.length];
            for (int j = 0; j <= b.size(); j++) {
                if (!row[j]) {
                    continue;
                }
                if ((i < a.size() && a.get(i).equals(star))
                        || (j < b.size() && b.get(j).equals(star))) {
                    next[j] = true;
                    row[j + 1] = true;
                } else if (i < a.size() && j < b.size() && same.test(a.get(i), b.get(j))) {
                    next[j + 1] = true;
                }
            }
            if (i == a.size()) {
                return row[b.size()];
            }
            row = next;
        }
    }
}
