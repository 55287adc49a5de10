package dev.noodle.brain.todos;

import dev.noodle.brain.todos.Referent.Kind;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One todo's dependencies, or the priority list, with what each id in it stands for.
 *
 * @param typed its ids and ranges as they are written
 * @param replaced the ids that it had before it was brought up to date, which an editor's older copy may bring back
 */
record ReferenceList(List<String> typed, Map<String, Referent> meanings, Map<String, Referent> replaced) {
    static final ReferenceList NONE = new ReferenceList(List.of(), Map.of(), Map.of());

    static ReferenceList of(Todo todo, Backlog backlog) {
        TodoMarkdown item = new TodoMarkdown(todo.source());
        return of(item.values(TodoTokens.Kind.DEPENDENCY), ids(item, todo), backlog);
    }

    /** What a todo depends on by id. A dependency by any other name does not change with the numbers. */
    static List<String> ids(TodoMarkdown item, Todo todo) {
        return item.dependencies().stream()
                .flatMap(range -> range.among(todo.dependsOn().stream()).stream())
                .toList();
    }

    static ReferenceList ofPriority(Backlog backlog) {
        return of(backlog.layout().priority(), backlog.layout().priority(), backlog);
    }

    private static ReferenceList of(List<String> typed, List<String> ids, Backlog backlog) {
        Map<String, Referent> meanings = new LinkedHashMap<>();
        ids.forEach(id -> meanings.put(id, Referent.of(id, backlog)));
        return new ReferenceList(typed, meanings, Map.of());
    }

    /** This list of the todo {@code owner}, read in the light of what it was in the version before. */
    ReferenceList after(ReferenceList earlier, String owner, Renumbering change) {
        Map<String, Referent> carried = change.follow(earlier.meanings);
        Map<String, Referent> former = new HashMap<>(change.follow(earlier.replaced));
        if (typed.equals(earlier.typed)) {
            // A range takes in new todos only while its old ones have their numbers.
            if (carried.entrySet().stream().noneMatch(old -> old.getValue().movedFrom(old.getKey()))) {
                meanings.forEach(carried::putIfAbsent);
            }
            return new ReferenceList(typed, carried, former);
        }
        Set<String> listed = meanings.keySet().stream().map(TodoIds::key).collect(Collectors.toSet());
        Set<String> due = known(carried).map(TodoIds::key).collect(Collectors.toSet());
        boolean updated = listed.containsAll(due);
        Map<String, Referent> read = new LinkedHashMap<>();
        meanings.forEach((id, literal) -> {
            Referent kept = carried.get(id);
            Referent back = former.get(id);
            boolean isDue = due.contains(TodoIds.key(id));
            if (isDue) {
                read.put(id, updated || kept == null || !kept.movedFrom(id) ? literal : Referent.DOUBT);
            } else if (kept != null && !(updated && kept.movedFrom(id))) {
                read.put(id, kept);
            } else if (back != null && back.movedFrom(id) && !listed.contains(TodoIds.key(back.id()))) {
                read.put(id, Referent.DOUBT);
            } else {
                read.put(id, change.fresh(id, owner));
            }
        });
        carried.forEach((id, meant) -> {
            if (meant.movedFrom(id) && updated) {
                former.put(id, meant);
            }
        });
        return new ReferenceList(typed, read, former);
    }

    /** The present ids of the todos that it is known to mean. */
    Stream<String> known() {
        return known(meanings);
    }

    private static Stream<String> known(Map<String, Referent> meanings) {
        return meanings.values().stream()
                .filter(meant -> meant.kind() == Kind.TODO)
                .map(Referent::id);
    }

    /** What should be written in place of an id. */
    String current(String id) {
        Referent meant = meanings.get(id);
        return meant != null && meant.movedFrom(id) ? meant.id() : id;
    }

    /** Whether the todo that an id meant is gone, and another has its number. */
    boolean passedOn(String id, Backlog backlog) {
        return meanings.getOrDefault(id, Referent.DOUBT).kind() == Kind.GONE
                && backlog.find(id).isPresent();
    }

    /** The ids that would be misread in silence, once the {@code pinned} ones have their id comments. */
    List<String> doubted(Backlog backlog, Set<String> pinned) {
        return meanings.entrySet().stream()
                .filter(entry -> entry.getValue().kind() == Kind.DOUBT
                        || passedOn(entry.getKey(), backlog)
                        || (entry.getValue().kind() == Kind.SHARED
                                && pinned.contains(entry.getValue().id())))
                .map(Map.Entry::getKey)
                .toList();
    }
}
