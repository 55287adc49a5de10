package dev.noodle.brain.todos;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds todos. Each word must be somewhere in a todo's title, details, tags or section, in any case. One that starts
 * with {@code #} must be a tag of the todo, or its id.
 */
public record TodoFilter(List<String> words) implements Predicate<Todo> {
    public static TodoFilter of(String query) {
        return new TodoFilter(Stream.of(TodoTokens.squeeze(query).split(" ", -1))
                .filter(word -> !word.isEmpty())
                .toList());
    }

    @Override
    public boolean test(Todo todo) {
        String text = String.join(" ", todo.title(), todo.details(), todo.section(), String.join(" ", todo.tags()))
                .toLowerCase(Locale.ROOT);
        return words.stream()
                .allMatch(word -> TodoTokens.tagName(word).equalsIgnoreCase(todo.id())
                        || (word.startsWith("#") ? todo.hasTag(word) : text.contains(word.toLowerCase(Locale.ROOT))));
    }
}
