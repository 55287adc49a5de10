package dev.noodle.trackers.mirror;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.files.BadInput;
import dev.noodle.trackers.Tracker;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Finds the todos that belong to tickets, however a person spelled the key. */
record TicketIndex(Tracker tracker) {
    /** Of two todos for one ticket, an open one counts, and else the later. */
    Map<String, Todo> all(Backlog backlog) {
        Map<String, Todo> todos = new LinkedHashMap<>();
        for (Todo todo : backlog.todos()) {
            todo.marker(Todo.TICKET)
                    .ifPresent(typed -> todos.merge(key(typed), todo, (first, later) -> first.done() ? later : first));
        }
        return todos;
    }

    Optional<Todo> find(Backlog backlog, String key) {
        return Optional.ofNullable(all(backlog).get(key));
    }

    private String key(String typed) {
        try {
            return tracker.key(typed);
        } catch (BadInput e) {
            return typed; // Asking for this ticket gives the warning.
        }
    }
}
