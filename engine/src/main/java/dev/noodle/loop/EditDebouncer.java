package dev.noodle.loop;

import static java.util.Objects.requireNonNullElse;

import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.loop.input.SnapshotLoader;
import dev.noodle.schedule.Snapshot;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Lets what a person is typing come to rest before anything is started on it. */
final class EditDebouncer {

    private final Set<Object> expected = new HashSet<>();
    private Instant lastEdit = Instant.EPOCH;
    private Map<Object, Instant> todos = new HashMap<>();
    private Map<String, Instant> plans = new HashMap<>();

    /** What is there at the start has long been at rest. */
    EditDebouncer(Snapshot first) {
        see(first, Instant.EPOCH);
    }

    void see(Snapshot snapshot, Instant now) {
        Map<Object, Instant> seenTodos = new HashMap<>();
        snapshot.backlog().todos().stream()
                .filter(todo -> !todo.done() || !todo.identified())
                .map(EditDebouncer::words)
                .forEach(words -> seenTodos.put(
                        words, expected.contains(words) ? Instant.EPOCH : todos.getOrDefault(words, now)));
        expected.removeAll(seenTodos.keySet());
        todos = seenTodos;
        lastEdit = snapshot.backlog().text().isBlank()
                ? now.plus(SnapshotLoader.SAVING)
                : todos.values().stream().max(Comparator.naturalOrder()).orElse(Instant.EPOCH);
        Map<String, Instant> seenPlans = new HashMap<>();
        snapshot.plans().all().forEach(plan -> seenPlans.put(plan.hash(), plans.getOrDefault(plan.hash(), now)));
        plans = seenPlans;
    }

    /** The engine is about to make this edit, so its result is at rest as soon as it is seen. */
    void expect(Backlog before, Backlog after) {
        Set<Object> old = before.todos().stream().map(EditDebouncer::words).collect(Collectors.toSet());
        after.todos().stream()
                .map(EditDebouncer::words)
                .filter(words -> !old.contains(words))
                .forEach(expected::add);
    }

    /** Without the id, which the engine or an editor may change. */
    private static Object words(Todo todo) {
        return List.of(todo.title(), todo.details(), todo.tags(), requireNonNullElse(todo.plan(), ""));
    }

    boolean settled(Todo todo, Pass pass) {
        return pass.reached(todos.getOrDefault(words(todo), Instant.EPOCH)
                .plus(pass.config().brain().settle()));
    }

    /** Whether the whole backlog is at rest. One that has just vanished is probably being saved. */
    boolean settled(Pass pass) {
        return pass.reached(lastEdit.plus(pass.config().brain().settle()));
    }

    boolean settled(Plan plan, Pass pass) {
        return pass.reached(plans.getOrDefault(plan.hash(), Instant.EPOCH)
                .plus(pass.config().brain().settle()));
    }
}
