package dev.noodle.cli;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Todos in words. */
final class TodoText {
    private final Terminal shell;
    private final Map<String, JsonNode> orders = new HashMap<>();

    /** {@code status} is that of a running loop, or missing. */
    TodoText(Terminal shell, JsonNode status) {
        this.shell = shell;
        status.path("orders").forEach(order -> orders.put(order.path("todo").asText(), order));
    }

    /** A program gets one line for each. A person gets the sections, and how each todo stands. */
    void list(List<Todo> todos) {
        if (!shell.terminal()) {
            shell.table(todos.stream()
                    .map(todo -> List.of(todo.id(), todo.done() ? "[x]" : "[ ]", tagged(todo)))
                    .toList());
            return;
        }
        int ids = todos.stream().mapToInt(todo -> todo.id().length()).max().orElse(0);
        int states = todos.stream().mapToInt(todo -> state(todo).length()).max().orElse(0);
        Map<String, List<List<String>>> sections = new LinkedHashMap<>();
        todos.forEach(todo -> sections.computeIfAbsent(todo.section(), name -> new ArrayList<>())
                .add(List.of(TableText.padded(todo.id(), ids), TableText.padded(state(todo), states), tagged(todo))));
        Pager.show(
                shell,
                page -> sections.forEach((name, rows) -> {
                    if (!name.equals(todos.get(0).section())) {
                        page.print("");
                    }
                    if (!name.isEmpty()) {
                        page.heading(name);
                    }
                    page.table(rows);
                }));
    }

    void show(Backlog backlog, Todo todo) {
        shell.heading("Todo " + todo.id() + ": " + todo.title());
        JsonNode order = orders.get(todo.id());
        shell.table(Stream.of(
                        List.of(
                                "State",
                                state(todo)
                                        + backlog.heldBy(todo)
                                                .filter(why -> !todo.done())
                                                .map(why -> "; it " + why)
                                                .orElse("")),
                        List.of(
                                "Order",
                                order == null || !order.has("created")
                                        ? ""
                                        : "See: noodle show " + order.path("id").asText()),
                        List.of("Section", todo.section()),
                        List.of("Tags", hashed(todo.tags())),
                        List.of("Estimate", Objects.toString(todo.estimate(), "")),
                        List.of("Plan", Objects.toString(todo.plan(), "")),
                        List.of("Depends on", hashed(todo.dependsOn())),
                        List.of(
                                "Needed by",
                                hashed(backlog.dependents(todo).stream()
                                        .map(Todo::id)
                                        .toList())),
                        List.of("File", backlog.fileName() + ":" + todo.line()))
                .filter(row -> !row.get(1).isEmpty())
                .toList());
        if (!todo.details().isEmpty()) {
            shell.print("\n" + todo.details());
        }
    }

    private String state(Todo todo) {
        if (todo.done()) {
            return "done";
        }
        JsonNode order = orders.get(todo.id());
        return Stream.of(Todo.HOLD, Todo.FAILED, Todo.BLOCKED)
                .filter(todo::hasTag)
                .findFirst()
                .map(tag -> tag.equals(Todo.HOLD) ? "held" : tag)
                .orElse(order == null ? "open" : order.path("state").asText());
    }

    private static String tagged(Todo todo) {
        return (todo.title() + " " + hashed(todo.tags())).strip();
    }

    private static String hashed(List<String> names) {
        return names.stream().map(name -> "#" + name).collect(joining(" "));
    }
}
