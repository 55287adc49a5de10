package dev.noodle.brain.todos;

import dev.noodle.brain.todos.TodoTokens.Kind;
import dev.noodle.brain.todos.TodoTokens.Token;
import dev.noodle.markdown.Lines;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A todo as a person edits it: its words, tags and details as typed, without its number, box, indentation and the
 * engine's comments. Lines that come back unchanged keep their bytes.
 */
final class TodoDraft {
    private final TodoMarkdown item;
    private final List<String> typed;
    private final List<String> shown = new ArrayList<>();
    private final int margin;

    TodoDraft(TodoMarkdown item) {
        this.item = item;
        this.typed = item.source().lines().toList();
        this.margin = item.laterLines().stream()
                .filter(line -> !line.isBlank())
                .mapToInt(Lines::indent)
                .filter(indent -> indent >= Lines.indent(item.source()) + 2)
                .min()
                .orElse(item.margin());
        StringBuilder first = new StringBuilder(typed.get(0));
        List<Token> markers = item.tokens(Kind.MARKER);
        for (int i = markers.size() - 1; i >= 0; i--) {
            if (markers.get(i).end() <= item.firstLineEnd()) {
                int start = markers.get(i).start();
                first.delete(
                        first.charAt(start - 1) == ' ' ? start - 1 : start,
                        markers.get(i).end());
            }
        }
        shown.add(first.substring(item.textStart()).strip());
        item.laterLines().forEach(line -> shown.add(TodoMarkdown.shift(line, -margin)));
    }

    String text() {
        return String.join("\n", shown);
    }

    /** With the white space around the words as it was typed. */
    private String firstLine(String words) {
        TodoMarkdownEdits.requireWords(words);
        String old = typed.get(0);
        int start =
                old.length() - old.substring(item.textStart()).stripLeading().length();
        return old.substring(0, start)
                + (start == item.textStart() ? " " : "")
                + words
                + old.substring(Math.max(start, old.stripTrailing().length()));
    }

    TodoMarkdown replacedBy(String text, String newline) {
        List<String> lines = text.replace("\0", "").strip().lines().toList();
        if (lines.equals(text().strip().lines().toList())) {
            return item;
        }
        String first = lines.isEmpty() ? "" : lines.get(0).strip();
        StringBuilder source = new StringBuilder(first.equals(shown.get(0)) ? typed.get(0) : firstLine(first));
        if (lines.size() > 1 && TodoMarkdown.continuesParagraph(lines.get(1)) && !item.wraps()) {
            source.append(newline); // Or the details would read as more of the title.
        }
        List<String> later = lines.subList(1, lines.size());
        List<String> old = shown.subList(1, shown.size());
        Map<Integer, Integer> kept = ListMerge.unchanged(old, later);
        for (int i = 0; i < later.size(); i++) {
            Integer was = kept.get(i);
            source.append(newline).append(was == null ? TodoMarkdown.shift(later.get(i), margin) : typed.get(was + 1));
        }
        TodoMarkdown edited = new TodoMarkdown(source.toString());
        for (Map.Entry<String, String> marker : item.markers().entrySet()) {
            edited = TodoMarkdownEdits.marker(edited, marker.getKey(), marker.getValue());
        }
        return TodoMarkdownEdits.marker(edited, TodoMarkdown.ID, item.markers().get(TodoMarkdown.ID));
    }
}
