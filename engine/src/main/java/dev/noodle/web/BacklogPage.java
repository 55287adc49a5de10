package dev.noodle.web;

import static java.util.stream.Collectors.joining;

import dev.noodle.brain.todos.Todo;
import dev.noodle.brain.todos.TodoFilter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The backlog as its file has it, by section, and the search in it.
 *
 * @param show {@code open}, {@code done} or {@code all}
 * @param tags those of the todos that match, the most used first
 * @param found how many match, which may be more than the sections hold
 */
record BacklogPage(
        String file,
        String query,
        String tag,
        String section,
        String show,
        List<String> tags,
        List<String> sectionNames,
        Map<String, List<Row>> sections,
        int found) {
    private static final int SHOWN = 200;
    private static final int TAGS = 24;

    /** {@code up} and {@code down} are null at the ends of the list. */
    record Row(
            Todo todo,
            String state,
            @Nullable Move up,
            @Nullable Move down) {}

    /** A field of {@code todo-move}. A step into another section ends at that section's near edge. */
    record Move(String side, String neighbour) {
        static Move toward(Todo from, Todo neighbour, boolean up) {
            return new Move(up == from.section().equals(neighbour.section()) ? "before" : "after", neighbour.id());
        }
    }

    static BacklogPage of(PageData data, Request request) {
        String query = request.query("q").strip();
        String tag = request.query("tag");
        String section = request.query("section");
        String show = List.of("open", "done", "all").contains(request.query("show"))
                ? request.query("show")
                : query.isEmpty() ? "open" : "all";
        List<Todo> all = data.backlog().todos();
        List<Todo> found = all.stream()
                .filter(todo -> show.equals("all") || todo.done() == show.equals("done"))
                .filter(todo ->
                        (tag.isEmpty() || todo.hasTag(tag)) && (section.isEmpty() || section.equals(todo.section())))
                .filter(new TodoFilter(query))
                .toList();
        Map<String, String> states = states(data);
        List<Todo> shown = request.query("whole").isEmpty() ? found.subList(0, Math.min(SHOWN, found.size())) : found;
        Map<String, List<Row>> sections = new LinkedHashMap<>();
        for (int i = 0; i < shown.size(); i++) {
            Todo todo = shown.get(i);
            sections.computeIfAbsent(todo.section(), name -> new ArrayList<>())
                    .add(new Row(
                            todo,
                            state(todo, states),
                            i == 0 ? null : Move.toward(todo, found.get(i - 1), true),
                            i + 1 == found.size() ? null : Move.toward(todo, found.get(i + 1), false)));
        }
        return new BacklogPage(
                data.config().brain().todos(),
                query,
                tag,
                section,
                show,
                tags(found),
                all.stream()
                        .map(Todo::section)
                        .filter(name -> !name.isEmpty())
                        .distinct()
                        .toList(),
                sections,
                found.size());
    }

    private static List<String> tags(List<Todo> todos) {
        return todos.stream()
                .flatMap(todo -> todo.tags().stream())
                .collect(Collectors.groupingBy(
                        name -> name.toLowerCase(Locale.ROOT), TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(TAGS)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The states of the orders that have begun, by todo. */
    private static Map<String, String> states(PageData data) {
        Map<String, String> states = new HashMap<>();
        data.status().orders().stream()
                .filter(order -> order.todo() != null && order.created() != null)
                .forEach(order -> states.put(
                        order.todo(), order.reviewable() ? Objects.toString(order.waitsFor()) : order.state()));
        return states;
    }

    private static String state(Todo todo, Map<String, String> states) {
        if (todo.done()) {
            return "done";
        }
        return todo.hasTag(Todo.HOLD)
                ? "on hold"
                : states.getOrDefault(
                        todo.id(),
                        Stream.of(Todo.FAILED, Todo.BLOCKED)
                                .filter(todo::hasTag)
                                .findFirst()
                                .orElse("open"));
    }

    boolean filtered() {
        return !(query + tag + section).isEmpty();
    }

    /** This page with one parameter changed. */
    String with(String name, String value) {
        Map<String, String> parameters =
                new TreeMap<>(Map.of("q", query, "tag", tag, "section", section, "show", show));
        parameters.put(name, value);
        return parameters.entrySet().stream()
                .filter(entry -> !entry.getValue().isEmpty())
                .map(entry -> entry.getKey() + "=" + PageLinks.encode(entry.getValue()))
                .collect(joining("&", "/todos?", ""));
    }
}
