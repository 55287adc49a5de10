package dev.noodle.brain.todos;

import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Lines;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Merges a backlog's frontmatter: the priority list id by id, and the rest key by key. */
final class FrontmatterMerge {
    private FrontmatterMerge() {}

    static String merge(
            String base, String ours, String theirs, BiFunction<String, List<String>, String> rename, String newline) {
        String merged = Lines.withNewline(block(ours), newline).equals(block(base))
                ? block(theirs)
                : mergeKeys(block(base), block(ours), block(theirs));
        List<String> old = priority(base);
        List<String> incoming =
                priority(theirs).stream().map(id -> rename.apply(id, old)).toList();
        List<String> ids = old.equals(incoming)
                ? priority(ours)
                : ListMerge.strings(old, priority(ours), incoming, ListMerge.Clash.KEEP_BOTH).stream()
                        .distinct()
                        .toList();
        merged = ids.equals(priority(merged)) ? merged : Frontmatter.set(merged, BacklogReader.PRIORITY, ids);
        return merged.equals(block(ours)) ? merged : Lines.withNewline(merged, newline);
    }

    private static String mergeKeys(String base, String ours, String theirs) {
        Frontmatter old = Frontmatter.read(base);
        Frontmatter own = Frontmatter.read(ours);
        Frontmatter incoming = Frontmatter.read(theirs);
        String merged = ours;
        for (String key : Stream.concat(old.keys().stream(), incoming.keys().stream())
                .distinct()
                .toList()) {
            if (own.raw(key).equals(old.raw(key)) && !incoming.raw(key).equals(old.raw(key))) {
                merged = Frontmatter.copy(merged, key, incoming);
            }
        }
        String comments = theirs.lines()
                .filter(line -> line.startsWith("#") && !base.contains(line) && !ours.contains(line))
                .map(line -> line + "\n")
                .collect(Collectors.joining());
        if (comments.isEmpty() || merged.isEmpty()) {
            return comments.isEmpty() ? merged : "---\n" + comments + "---\n";
        }
        int inside = Lines.afterLine(merged, merged.indexOf("---"));
        return merged.substring(0, inside) + comments + merged.substring(inside);
    }

    private static List<String> priority(String text) {
        return BacklogReader.priority(Frontmatter.read(text));
    }

    private static String block(String text) {
        return text.substring(0, Frontmatter.read(text).bodyOffset());
    }
}
