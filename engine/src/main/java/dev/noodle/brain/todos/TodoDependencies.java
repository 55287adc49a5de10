package dev.noodle.brain.todos;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Works out which todos wait for which. Only open todos can hold another, or form a cycle. */
final class TodoDependencies {
    private static final int MAX_NAMED = 8;

    private final List<Todo> todos;
    private final Map<String, Integer> index;
    private final Map<String, String> cycles = new HashMap<>();
    private final Map<String, List<Todo>> shared;

    TodoDependencies(List<Todo> todos, Map<String, Integer> index) {
        this.todos = todos;
        this.index = index;
        shared = todos.stream().allMatch(todo -> todo.dependsOn().isEmpty())
                ? Map.of()
                : SharedNumbers.among(todos, index);
        findCycles();
    }

    boolean isShared(String id) {
        return shared.containsKey(TodoIds.key(id));
    }

    Optional<String> heldBy(Todo todo) {
        if (todo.dependsOn().isEmpty()) {
            return Optional.empty();
        }
        List<String> open =
                openDependencies(todo).stream().map(at -> todos.get(at).id()).toList();
        return fault(todo).or(() -> open.isEmpty() ? Optional.empty() : Optional.of("waits for " + names(open)));
    }

    /** What holds a todo until a person mends the backlog. */
    Optional<String> fault(Todo todo) {
        if (todo.done() || todo.dependsOn().isEmpty()) {
            return Optional.empty();
        }
        Optional<String> doubt = renumbered(todo).or(() -> ambiguous(todo));
        if (doubt.isPresent()) {
            return doubt;
        }
        List<String> unknown = todo.dependsOn().stream()
                .filter(id -> !index.containsKey(TodoIds.key(id)))
                .toList();
        if (!unknown.isEmpty()) {
            return Optional.of(
                    "depends on " + names(unknown) + ", which the backlog does not have; correct or remove that");
        }
        return Optional.ofNullable(cycles.get(todo.id()))
                .map(members -> "is in a dependency cycle (" + members + "); remove one of its dependencies");
    }

    private static Optional<String> renumbered(Todo todo) {
        return todo.marker(Todo.RENUMBERED)
                .map(ids -> "may depend on the wrong todo, because the numbers changed around #"
                        + ids.replace(",", ", #") + "; check what it depends on, then delete its <!-- "
                        + Todo.RENUMBERED
                        + ":" + ids + " --> comment");
    }

    private Optional<String> ambiguous(Todo todo) {
        return todo.dependsOn().stream()
                .filter(id -> isShared(id)
                        && ReferenceList.ids(new TodoMarkdown(todo.source()), todo)
                                .contains(id))
                .findFirst()
                .map(id -> "depends on #" + id + ", which is the number of the todos on lines "
                        + shared.getOrDefault(TodoIds.key(id), List.of()).stream()
                                .limit(MAX_NAMED)
                                .map(rival -> Integer.toString(rival.line()))
                                .collect(Collectors.joining(", "))
                        + "; name the one you mean by its id comment, or give it <!-- id:" + id + " -->");
    }

    private List<Integer> openDependencies(Todo todo) {
        List<Integer> open = new ArrayList<>();
        for (String id : todo.dependsOn()) {
            Integer at = index.get(TodoIds.key(id));
            if (at != null && !todos.get(at).done()) {
                open.add(at);
            }
        }
        return open;
    }

    /** Kosaraju's two passes, each with a stack of its own, because a chain can be as long as the backlog. */
    private void findCycles() {
        Map<Integer, List<Integer>> needs = new HashMap<>();
        Map<Integer, List<Integer>> neededBy = new HashMap<>();
        for (int i = 0; i < todos.size(); i++) {
            if (!todos.get(i).done() && !todos.get(i).dependsOn().isEmpty()) {
                List<Integer> open = openDependencies(todos.get(i));
                needs.put(i, open);
                for (int needed : open) {
                    neededBy.computeIfAbsent(needed, unused -> new ArrayList<>())
                            .add(i);
                }
            }
        }
        Set<Integer> seen = new HashSet<>();
        List<Integer> finished = new ArrayList<>();
        needs.keySet().forEach(root -> finished.addAll(walk(root, needs, seen)));
        Collections.reverse(finished);
        seen.clear();
        for (int root : finished) {
            List<Integer> group = walk(root, neededBy, seen);
            if (group.size() > 1
                    || (group.size() == 1 && needs.getOrDefault(root, List.of()).contains(root))) {
                List<String> ids =
                        group.stream().sorted().map(at -> todos.get(at).id()).toList();
                String members = names(ids);
                ids.forEach(id -> cycles.put(id, members));
            }
        }
    }

    /** The nodes that are first reached from {@code root}, each after all that it leads to. */
    private static List<Integer> walk(int root, Map<Integer, List<Integer>> edges, Set<Integer> seen) {
        record Visit(int node, Iterator<Integer> next) {}
        List<Integer> finished = new ArrayList<>();
        Deque<Visit> path = new ArrayDeque<>();
        if (seen.add(root)) {
            path.push(new Visit(root, edges.getOrDefault(root, List.of()).iterator()));
        }
        while (!path.isEmpty()) {
            Iterator<Integer> next = path.getFirst().next();
            if (!next.hasNext()) {
                finished.add(path.pop().node());
                continue;
            }
            int node = next.next();
            if (seen.add(node)) {
                path.push(new Visit(node, edges.getOrDefault(node, List.of()).iterator()));
            }
        }
        return finished;
    }

    private static String names(List<String> ids) {
        String named = ids.stream().limit(MAX_NAMED).collect(Collectors.joining(", #", "#", ""));
        return ids.size() > MAX_NAMED ? named + " and " + (ids.size() - MAX_NAMED) + " more" : named;
    }
}
