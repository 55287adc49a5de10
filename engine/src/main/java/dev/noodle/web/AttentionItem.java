package dev.noodle.web;

import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.plans.PlanStatus;
import dev.noodle.brain.plans.Plans;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import dev.noodle.schedule.TodoReadiness;
import dev.noodle.status.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An entry of the list of what waits for a person.
 *
 * @param kind an order's {@code waits_for}, or {@code failed}, {@code blocked}, {@code approval} or {@code provider}
 * @param id the order's id, the todo's number, the plan's name or the provider's
 */
record AttentionItem(String kind, String id, String title, String reason, String page) {
    /** Decisions first, then what has gone wrong. Of the todos that manual mode holds, only the next one counts. */
    static List<AttentionItem> all(PageData data, Status status) {
        List<AttentionItem> needs = new ArrayList<>();
        status.providers().stream()
                .filter(pause -> pause.until() == null)
                .forEach(pause -> needs.add(new AttentionItem(
                        "provider", pause.provider(), pause.provider() + " can't be used", pause.reason(), "/")));
        status.orders().stream().filter(Status.OrderView::reviewable).forEach(order -> needs.add(of(order)));
        needs.addAll(ofTodos(data, status));
        status.orders().stream()
                .filter(order -> !order.reviewable() && !order.state().equals("running"))
                .filter(order -> order.state().equals("failed") || (order.waitsFor() != null && !unstarted(order)))
                .forEach(order -> needs.add(of(order)));
        status.orders().stream().filter(AttentionItem::unstarted).findFirst().ifPresent(order -> needs.add(of(order)));
        return needs;
    }

    static boolean unstarted(Status.OrderView order) {
        return "start".equals(order.waitsFor());
    }

    private static AttentionItem of(Status.OrderView order) {
        String kind = Objects.requireNonNullElse(order.waitsFor(), "failed");
        String page =
                kind.equals("plan") && order.plan() != null ? PageLinks.plan(order.plan()) : PageLinks.order(order);
        return new AttentionItem(
                kind,
                order.id(),
                order.title(),
                unstarted(order) ? "In manual mode you start each order. This one is next." : order.reason(),
                page);
    }

    private static List<AttentionItem> ofTodos(PageData data, Status status) {
        if (status.held().isEmpty()) {
            return List.of();
        }
        Backlog backlog = data.backlog();
        Plans plans = data.plans();
        Map<String, AttentionItem> needs = new LinkedHashMap<>();
        status.held().stream()
                .flatMap(held -> backlog.find(held.id()).stream())
                .filter(todo -> !todo.done() && !todo.hasTag(Todo.HOLD))
                .flatMap(todo -> stopped(todo, status)
                        .or(() ->
                                TodoReadiness.planOf(todo).flatMap(plans::get).flatMap(plan -> of(plan, data.config())))
                        .stream())
                .forEach(need -> needs.putIfAbsent(need.page(), need));
        return List.copyOf(needs.values());
    }

    private static Optional<AttentionItem> stopped(Todo todo, Status status) {
        return Stream.of(Todo.FAILED, Todo.BLOCKED)
                .filter(todo::hasTag)
                .findFirst()
                .map(tag -> new AttentionItem(
                        tag,
                        todo.id(),
                        todo.title(),
                        status.kept().stream()
                                .filter(order -> todo.id().equals(order.todo()))
                                .map(Status.OrderView::reason)
                                .findFirst()
                                .orElse("It has the tag #" + tag + "."),
                        PageLinks.todo(todo.id())));
    }

    private static Optional<AttentionItem> of(Plan plan, Config config) {
        return plan.whyNot(config.plansNeedApproval())
                .filter(reason -> plan.status() != PlanStatus.FEEDBACK)
                .map(reason -> new AttentionItem(
                        "approval",
                        plan.name(),
                        plan.title(),
                        PlanPages.standing(plan, config),
                        PageLinks.plan(plan.name())));
    }

    String label() {
        return switch (kind) {
            case "approval", "plan" -> "plan";
            case "obstructed" -> "waits to land";
            case "start" -> "ready";
            default -> kind;
        };
    }

    String tone() {
        return List.of("failed", "blocked", "stalled", "provider").contains(kind) ? "bad" : "ask";
    }
}
