package dev.noodle.schedule;

import dev.noodle.brain.plans.PlanStatus;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import java.time.LocalDate;
import java.time.ZoneId;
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
                return Optional.of("has #" + tag + "; remove the tag, or type: noodle "
                        + (tag.equals(Todo.HOLD) ? "todo release " : "retry ") + todo.id());
            }
        }
        return todo.marker(Todo.WAITS)
                .map(why -> "waits on its tracker: " + why.replace('_', ' '))
                .or(() -> snapshot.backlog().heldBy(todo))
                .or(() -> Optional.ofNullable(todo.terms().firstDay())
                        .filter(day -> day.isAfter(LocalDate.now(ZoneId.systemDefault())))
                        .map(day -> "does not start until " + day))
                .or(() -> planHolds(todo, snapshot))
                .or(() -> doubt(todo, snapshot));
    }

    /** A todo that links a plan has one, whatever its tags say, unless that plan is in the archive. */
    public static boolean needsPlan(Todo todo) {
        return todo.hasTag(Todo.NEEDS_PLAN) && planOf(todo).isEmpty();
    }

    /** The plan that the todo's work follows. A link into the archive is only a reference. */
    public static Optional<String> planOf(Todo todo) {
        return todo.linksArchive() ? Optional.empty() : Optional.ofNullable(todo.plan());
    }

    /** Whether the todo's plan must be approved first. A ticket's always must. */
    public static boolean needsApproval(Todo todo, Config config) {
        return config.plansNeedApproval() || todo.marker(Todo.TICKET).isPresent();
    }

    /** The open todos that are held because it is unclear whether they follow a plan, each as {@code file:line: text}. */
    static List<String> doubts(Snapshot snapshot) {
        return snapshot.backlog().todos().stream()
                .flatMap(todo -> doubt(todo, snapshot)
                        .map(why -> snapshot.backlog().fileName() + ":" + todo.line() + ": todo " + todo.id() + " "
                                + why + ".")
                        .stream())
                .toList();
    }

    /** A plan that may not run, and has no todo of its own, might be what this todo asks for. */
    private static Optional<String> doubt(Todo todo, Snapshot snapshot) {
        return todo.mentionedPlans().stream()
                .flatMap(name -> snapshot.plans().get(name).stream())
                .filter(plan -> plan.status() != PlanStatus.DONE
                        && plan.whyNot(needsApproval(todo, snapshot.config())).isPresent()
                        && snapshot.backlog().todos().stream()
                                .noneMatch(other -> planOf(other).equals(Optional.of(plan.name()))))
                .findFirst()
                .map(plan -> "mentions the plan " + plan.name()
                        + ", which may not run yet. If it is this todo's plan, make [[" + plan.link()
                        + "]] the one plan link of its first line; if not, put the mention in backticks");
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
