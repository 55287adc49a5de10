package dev.noodle.brain.todos;

import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds todos. Every word must be somewhere in the todo, in any case: its number, title, tags, details or section. */
public record TodoFilter(String query) implements Predicate<Todo> {
    @Override
    public boolean test(Todo todo) {
        String text = ("todo-" + todo.id() + " #" + todo.id() + " " + todo.source() + " " + todo.section())
                .toLowerCase(Locale.ROOT);
        return Stream.of(query.toLowerCase(Locale.ROOT).split("\\s++", -1)).allMatch(text::contains);
    }
}
