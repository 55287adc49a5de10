package dev.noodle.loop;

import static java.util.Objects.requireNonNullElse;

import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.todos.Todo;
import dev.noodle.schedule.Snapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lets what a person is typing come to rest before anything is started on it. */
final class Settling {
    private static final Duration VANISHED = Duration.ofSeconds(1);

    private Instant lastEdit = Instant.EPOCH;
    private Map<Object, Instant> todos = new HashMap<>();
    private Map<String, Instant> plans = new HashMap<>();

    /** What is there at the start has long been at rest. */
    Settling(Snapshot first) {
        see(first, Instant.EPOCH);
    }

    void see(Snapshot snapshot, Instant now) {
        Map<Object, Instant> seenTodos = new HashMap<>();
        snapshot.backlog().todos().stream()
                .filter(todo -> !todo.done() || !todo.identified())
                .map(Settling::words)
                .forEach(words -> seenTodos.put(words, todos.getOrDefault(words, now)));
        todos = seenTodos;
        lastEdit = snapshot.backlog().text().isBlank()
                ? now.plus(VANISHED)
                : todos.values().stream().max(Comparator.naturalOrder()).orElse(Instant.EPOCH);
        Map<String, Instant> seenPlans = new HashMap<>();
        snapshot.plans().all().forEach(plan -> seenPlans.put(plan.hash(), plans.getOrDefault(plan.hash(), now)));
        plans = seenPlans;
    }

    /** Without the id, which the engine or an editor may change. */
    private static Object words(Todo todo) {
        return List.of(todo.title(), todo.details(), todo.tags(), requireNonNullElse(todo.plan(), ""));
    }

    boolean settled(Todo todo, Round round) {
        return round.reached(todos.getOrDefault(words(todo), Instant.EPOCH)
                .plus(round.config().brain().settle()));
    }

    /** Whether the whole backlog is at rest. One that has just vanished is probably being saved. */
    boolean settled(Round round) {
        return round.reached(lastEdit.plus(round.config().brain().settle()));
    }

    boolean settled(Plan plan, Round round) {
        return round.reached(plans.getOrDefault(plan.hash(), Instant.EPOCH)
                .plus(round.config().brain().settle()));
    }
}
