package dev.noodle.brain.todos;

import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Lines;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Merges a backlog's frontmatter: the priority list id by id, and the rest line by line. */
final class FrontMerge {
    private FrontMerge() {}

    static String merge(String base, String ours, String theirs, UnaryOperator<String> rename, String newline) {
        String merged = block(ours);
        List<String> oldLines = linesBesidePriority(base);
        List<String> theirLines = linesBesidePriority(theirs);
        if (!oldLines.equals(theirLines)) {
            List<String> lines =
                    ListMerge.strings(oldLines, linesBesidePriority(ours), theirLines, ListMerge.Clash.KEEP_BOTH);
            merged = lines.stream()
                    .map(line -> line + newline)
                    .collect(Collectors.joining("", "---" + newline, "---" + newline));
        }
        List<String> old = priority(base);
        List<String> incoming = priority(theirs).stream()
                .map(id -> old.contains(id) ? id : rename.apply(id))
                .toList();
        List<String> ids = old.equals(incoming)
                ? priority(ours)
                : ListMerge.strings(old, priority(ours), incoming, ListMerge.Clash.KEEP_BOTH).stream()
                        .distinct()
                        .toList();
        if (ids.equals(priority(merged))) {
            return merged;
        }
        return Lines.withNewline(Frontmatter.set(merged, BacklogReader.PRIORITY, ids), newline);
    }

    private static List<String> priority(String text) {
        return BacklogReader.priority(Frontmatter.read(text));
    }

    private static String block(String text) {
        return text.substring(0, Frontmatter.read(text).bodyOffset());
    }

    private static List<String> linesBesidePriority(String text) {
        List<String> lines = Frontmatter.remove(block(text), BacklogReader.PRIORITY)
                .strip()
                .lines()
                .toList();
        return lines.isEmpty() ? lines : lines.subList(1, lines.size() - 1);
    }
}
