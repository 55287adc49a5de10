package dev.noodle.trackers.mirror;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.files.BadInput;
import dev.noodle.trackers.Tracker;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/**
 * Finds the todos that stand for a tracker's tickets or an adapter's items, by the marker that names each.
 *
 * @param key the one form of a key, however a person spelled it
 */
public record TicketIndex(String marker, UnaryOperator<String> key) {
    static TicketIndex of(Tracker tracker) {
        return new TicketIndex(Todo.TICKET, typed -> {
            try {
                return tracker.key(typed);
            } catch (BadInput e) {
                return typed; // Asking for this ticket gives the warning.
            }
        });
    }

    /** Of two todos for one ticket, an open one counts, and else the later. */
    public Map<String, Todo> all(Backlog backlog) {
        Map<String, Todo> todos = new LinkedHashMap<>();
        for (Todo todo : backlog.todos()) {
            todo.marker(marker)
                    .ifPresent(typed ->
                            todos.merge(key.apply(typed), todo, (first, later) -> first.done() ? later : first));
        }
        return todos;
    }

    public Optional<Todo> find(Backlog backlog, String key) {
        return Optional.ofNullable(all(backlog).get(key));
    }

    /** Edits a ticket's todo as it is at that moment, if it is still there. */
    public void edit(MirrorHost host, String key, BiFunction<Backlog, Todo, Backlog> change) {
        host.edit(backlog ->
                find(backlog, key).map(todo -> change.apply(backlog, todo)).orElse(backlog));
    }

    Optional<TicketProgress> progress(MirrorHost host, String key) {
        return find(host.backlog(), key).map(todo -> TicketProgress.of(todo, host.plans(), host.orders()));
    }
}
