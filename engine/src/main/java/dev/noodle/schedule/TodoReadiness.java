package dev.noodle.schedule;

import dev.noodle.brain.plans.PlanArchive;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import java.util.List;
import java.util.Optional;

/** Whether a todo may have an order. Every way to start one asks here. */
public final class TodoReadiness {
    private TodoReadiness() {}

    /** Why not, in words that can follow the todo's name. */
    public static Optional<String> whyNot(Todo todo, Snapshot snapshot) {
        if (todo.done()) {
            return Optional.of("is done");
        }
        for (String tag : List.of(Todo.HOLD, Todo.FAILED, Todo.BLOCKED)) {
            if (todo.hasTag(tag)) {
                return Optional.of("has #" + tag + "; remove the tag, or type: noodle retry " + todo.id());
            }
        }
        return todo.marker(Todo.WAITS)
                .map(why -> "waits on its tracker: " + why.replace('_', ' '))
                .or(() -> snapshot.backlog().heldBy(todo))
                .or(() -> planHolds(todo, snapshot));
    }

    /** A todo that links a plan has one, whatever its tags say, unless that plan is in the archive. */
    public static boolean needsPlan(Todo todo) {
        return todo.hasTag(Todo.NEEDS_PLAN) && planOf(todo).isEmpty();
    }

    /** The plan that the todo's work follows. A link into the archive is only a reference. */
    public static Optional<String> planOf(Todo todo) {
        boolean archived = todo.planLink() != null && todo.planLink().contains(PlanArchive.FOLDER + "/");
        return archived ? Optional.empty() : Optional.ofNullable(todo.plan());
    }

    /** Whether the todo's plan must be approved first. A ticket's always must. */
    public static boolean needsApproval(Todo todo, Config config) {
        return config.plansNeedApproval() || todo.marker(Todo.TICKET).isPresent();
    }

    private static Optional<String> planHolds(Todo todo, Snapshot snapshot) {
        return planOf(todo)
                .flatMap(name -> snapshot.plans()
                        .get(name)
                        .map(plan -> plan.whyNot(needsApproval(todo, snapshot.config()))
                                .map(reason -> "waits for its plan. " + reason))
                        .orElseGet(() -> Optional.of("links the plan " + name + ", which does not exist")));
    }
}
