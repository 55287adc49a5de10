package dev.noodle.brain.todos;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the ids that could mean several todos, as when each section counts from 1. An id comment settles which. */
final class SharedNumbers {
    private static final Pattern NUMBER = Pattern.compile("\\s*+(\\d{1,9}+)[.)]");

    private SharedNumbers() {}

    /** From the key of each such id to its todos, in file order. It is no matter which is meant if all are done. */
    static Map<String, List<Todo>> among(List<Todo> todos, Map<String, Integer> index) {
        Map<String, List<Todo>> shared = new HashMap<>();
        for (Todo todo : todos) {
            Optional<String> comment = todo.marker(TodoMarkdown.ID);
            if (todo.identified() && comment.isEmpty()) {
                continue;
            }
            boolean copied = !todo.identified() && comment.isPresent();
            String claim = (copied ? comment : listed(todo)).map(TodoIds::key).orElse("");
            Todo owner = Optional.ofNullable(index.get(claim)).map(todos::get).orElse(todo);
            if (!owner.id().equals(todo.id())
                    && (copied || owner.marker(TodoMarkdown.ID).isEmpty())) {
                shared.computeIfAbsent(claim, id -> new ArrayList<>(List.of(owner)))
                        .add(todo);
            }
        }
        shared.values().removeIf(rivals -> rivals.stream().allMatch(Todo::done));
        shared.values().forEach(rivals -> rivals.sort(Comparator.comparingInt(Todo::line)));
        return shared;
    }

    /** The number that a todo is listed with, whatever its id. */
    static Optional<String> listed(Todo todo) {
        Matcher number = NUMBER.matcher(todo.source());
        return number.lookingAt() ? Optional.of(number.group(1)) : Optional.empty();
    }
}
