package dev.noodle.status;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.agents.SessionProgress;
import dev.noodle.brain.todos.Todo;
import dev.noodle.files.Json;
import dev.noodle.orders.Ending;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.Spend;
import dev.noodle.orders.Stage;
import dev.noodle.protocol.NextSteps;
import dev.noodle.schedule.OrderFactory;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** Orders as the status and {@code orders.json} show them. */
public final class OrderViews {
    private OrderViews() {}

    /** Whether the status lists it among the orders. The others are only kept: cancelled or blocked, and at rest. */
    public static boolean listed(Order order) {
        return order.ending() == null
                || order.ending().kind() == Ending.Kind.FAILED
                || !order.running().isEmpty()
                || order.hold() != null;
    }

    /** An order of a loop that is not running. */
    public static Status.OrderView of(Order order) {
        return of(order, Optional.empty(), session -> Optional.empty());
    }

    public static Status.OrderView of(
            Order order, Optional<WaitReason> wait, Function<String, Optional<SessionProgress>> progress) {
        OrderBrief assignment = order.assignment();
        Hold hold = order.hold();
        List<Status.StageView> stages =
                order.stages().stream().map(stage -> stage(stage, progress)).toList();
        String state =
                order.state().equals("queued") ? wait.map(WaitReason::state).orElse("queued") : order.state();
        return new Status.OrderView(
                order.id(),
                assignment.title(),
                state,
                reason(order, wait, stages),
                hold == null ? null : hold.kind().name().toLowerCase(Locale.ROOT),
                hold != null && hold.kind().reviewable() && order.running().isEmpty(),
                NextSteps.of(order).orElse(null),
                assignment.todo() == null ? null : assignment.todo().id(),
                assignment.plan() == null ? null : assignment.plan().name(),
                order.begun() ? assignment.branch() : null,
                order.work().patch().isEmpty() ? null : order.work().patch(),
                assignment.created(),
                stages,
                order.history().spent(),
                order.counts().attempts(),
                order.findings().stream()
                        .map(finding -> new Status.FindingView(finding.kind().word(), finding.path(), finding.text()))
                        .toList(),
                order.history().runs().size(),
                retrying(order));
    }

    private static boolean retrying(Order order) {
        Hold hold = order.hold();
        return hold == null
                ? order.startable().stream()
                        .anyMatch(index -> order.stages().get(index).notBefore() != null)
                : hold.until() != null && !order.retriesSlowly();
    }

    /** The order that a todo will have once its turn comes. */
    public static Status.OrderView of(Todo todo, WaitReason wait, boolean manual) {
        return new Status.OrderView(
                OrderFactory.usualId(todo),
                todo.title(),
                wait.state(),
                wait.reason(),
                manual ? "start" : null,
                false,
                null,
                todo.id(),
                todo.plan(),
                null,
                null,
                null,
                List.of(),
                Spend.NONE,
                0,
                List.of(),
                0,
                false);
    }

    private static String reason(Order order, Optional<WaitReason> wait, List<Status.StageView> stages) {
        if (order.ending() != null) {
            return order.ending().reason()
                    + (order.hold() == null
                            ? ""
                            : " That has yet to be recorded: " + order.hold().reason());
        }
        if (!order.running().isEmpty()) {
            return order.running().stream()
                    .map(stages::get)
                    .map(stage -> stage.label()
                            + (stage.activity() == null || stage.activity().isEmpty() ? "" : ": " + stage.activity()))
                    .collect(joining("; "));
        }
        if (order.hold() != null) {
            return order.hold().reason();
        }
        return switch (order.step()) {
            case GATES -> "The gates are running.";
            case LANDING -> "It is in the merge queue.";
            default -> wait.map(WaitReason::reason).orElse("It is in line.");
        };
    }

    private static Status.StageView stage(Stage stage, Function<String, Optional<SessionProgress>> progress) {
        Optional<Stage.Session> session = Optional.ofNullable(stage.session());
        Optional<SessionProgress> latest = session.map(Stage.Session::id).flatMap(progress);
        return new Status.StageView(
                stage.task().label(),
                stage.group(),
                stage.status().name().toLowerCase(Locale.ROOT),
                stage.task().phase() == null ? null : stage.task().phase().number(),
                session.map(Stage.Session::id).orElse(null),
                session.map(Stage.Session::provider).orElse(null),
                session.map(Stage.Session::started).orElse(null),
                latest.map(now -> now.queueReason() == null ? now.activity() : "queued: " + now.queueReason())
                        .orElse(null),
                latest.map(SessionProgress::tokens).orElse(null));
    }

    /** In the Go Noodle's words. */
    public static JsonNode projection(List<Order> orders, Instant now) {
        ObjectNode file = Json.object().put("generated_at", now.toString());
        ArrayNode list = file.putArray("orders");
        for (Order order : orders) {
            if (listed(order)) {
                ArrayNode stages = list.addObject()
                        .put("id", order.id())
                        .put("title", order.assignment().title())
                        .put("rationale", order.assignment().context())
                        .put("status", order.state().equals("failed") ? "failed" : "active")
                        .putArray("stages");
                order.stages()
                        .forEach(stage -> stages.addObject()
                                .put("task_key", stage.task().skill())
                                .put("skill", stage.task().skill())
                                .put("prompt", stage.task().prompt())
                                .put("provider", stage.task().provider())
                                .put("model", stage.task().model())
                                .put("runtime", stage.task().runtime())
                                .put("group", stage.group())
                                .put("status", projected(stage)));
            }
        }
        return file;
    }

    private static String projected(Stage stage) {
        if (stage.finished()) {
            return "completed";
        }
        return stage.session() != null ? "active" : "pending";
    }
}
