package dev.noodle.brain.todos;

import dev.noodle.brain.todos.TodoTokens.Kind;
import dev.noodle.markdown.Lines;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Merges two versions of one todo. Box, words, details and each label merge apart; where both changed one, ours wins. */
final class TodoMarkdownMerge {
    private TodoMarkdownMerge() {}

    static TodoMarkdown merge(TodoMarkdown base, TodoMarkdown ours, TodoMarkdown theirs, String newline) {
        TodoMarkdown merged =
                TodoMarkdownEdits.box(words(base, ours, theirs, newline), pick(base, ours, theirs, TodoMarkdown::done));
        List<String> tags = ListMerge.strings(
                base.values(Kind.TAG), ours.values(Kind.TAG), theirs.values(Kind.TAG), ListMerge.Clash.KEEP_BOTH);
        for (String tag : merged.values(Kind.TAG)) {
            merged = tags.contains(tag) ? merged : TodoMarkdownEdits.removeTag(merged, tag);
        }
        for (String tag : tags) {
            merged = TodoMarkdownEdits.addTag(merged, tag);
        }
        merged = TodoMarkdownEdits.estimate(
                merged,
                pick(base, ours, theirs, item -> item.first(Kind.ESTIMATE)).orElse(null));
        merged = TodoMarkdownEdits.planOf(merged, side(base, ours, theirs, item -> item.first(Kind.PLAN)));
        Set<String> keys = new TreeSet<>(ours.markers().keySet());
        keys.addAll(theirs.markers().keySet());
        for (String key : keys) {
            Function<TodoMarkdown, Optional<String>> marker =
                    item -> Optional.ofNullable(item.markers().get(key));
            Optional<String> value =
                    key.equals(TodoMarkdown.ID) ? marker.apply(ours) : pick(base, ours, theirs, marker);
            merged = TodoMarkdownEdits.marker(merged, key, value.orElse(null));
        }
        return merged;
    }

    private static <T> T pick(
            TodoMarkdown base, TodoMarkdown ours, TodoMarkdown theirs, Function<TodoMarkdown, T> part) {
        return part.apply(side(base, ours, theirs, part));
    }

    private static TodoMarkdown side(
            TodoMarkdown base, TodoMarkdown ours, TodoMarkdown theirs, Function<TodoMarkdown, ?> part) {
        return part.apply(ours).equals(part.apply(base)) ? theirs : ours;
    }

    private static TodoMarkdown words(TodoMarkdown base, TodoMarkdown ours, TodoMarkdown theirs, String newline) {
        boolean reworded = !pick(base, ours, theirs, TodoMarkdown::wording).equals(ours.wording());
        TodoMarkdown head = reworded ? theirs : ours;
        StringBuilder source = new StringBuilder(ours.source().substring(0, ours.textStart()));
        source.append(head.source(), head.textStart(), head.firstLineEnd());
        if (base.laterWords().equals(theirs.laterWords())) {
            return new TodoMarkdown(source + ours.source().substring(ours.firstLineEnd()));
        }
        List<String> own = ours.laterLines();
        List<String> incoming = theirs.laterLines();
        int shift =
                Math.max(ours.margin() - theirs.margin(), Lines.indent(ours.source()) - Lines.indent(theirs.source()));
        for (ListMerge.Pick pick :
                ListMerge.picks(base.laterWords(), ours.laterWords(), theirs.laterWords(), ListMerge.Clash.OURS_WINS)) {
            source.append(newline)
                    .append(
                            pick.ours()
                                    ? own.get(pick.index())
                                    : TodoMarkdown.shift(incoming.get(pick.index()), shift));
        }
        return new TodoMarkdown(source.toString().stripTrailing());
    }
}
