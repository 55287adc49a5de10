package dev.noodle.protocol;

import dev.noodle.markdown.Markdown;
import dev.noodle.orders.Assignment;
import dev.noodle.orders.Order;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What an order was asked and how it will go about it: the engine's part of context.md and plan.md. */
final class ContextSections {
    private ContextSections() {}

    static String context(Order order) {
        Assignment assignment = order.assignment();
        MarkdownBuilder page = new MarkdownBuilder();
        List<String> facts = new ArrayList<>(List.of(
                "Created: " + assignment.created().truncatedTo(ChronoUnit.SECONDS),
                "Target: " + MarkdownBuilder.code(assignment.target())));
        if (!order.work().base().isEmpty()) {
            facts.add("Base commit: " + MarkdownBuilder.code(order.work().base()));
        }
        Assignment.PlanRef plan = assignment.plan();
        if (plan != null) {
            facts.add("Plan: " + MarkdownBuilder.code(plan.name()) + (plan.part() == null ? "" : ", PR " + plan.part())
                    + ", sha256 " + MarkdownBuilder.code(plan.hash()));
        }
        page.bullets(facts);
        if (assignment.todo() != null) {
            page.heading(2, "Todo " + assignment.todo().id());
            page.quoted(assignment.todo().source());
        }
        if (!assignment.context().isBlank()) {
            page.heading(2, "Why this order exists");
            page.quoted(assignment.context());
        }
        if (!assignment.feedback().isEmpty()) {
            page.heading(2, "Feedback on the plan");
            assignment.feedback().forEach(page::quoted);
        }
        return page.toString();
    }

    static String plan(Order order, Map<String, String> gates) {
        MarkdownBuilder page = new MarkdownBuilder();
        page.heading(2, "Stages");
        page.table(
                List.of("Group", "Stage", "May write", "Status"),
                order.stages().stream()
                        .map(stage -> List.of(
                                Integer.toString(stage.group() + 1),
                                Markdown.inline(stage.task().label()
                                        + (stage.task().phase() == null
                                                ? ""
                                                : ": " + stage.task().phase().title())),
                                stage.task().readOnly() ? "no" : "yes",
                                stage.status().name().toLowerCase(Locale.ROOT)))
                        .toList());
        page.heading(2, "Gates");
        if (gates.isEmpty()) {
            page.block("None are configured.");
        }
        page.bullets(gates.entrySet().stream()
                .map(gate -> Markdown.inline(gate.getKey()) + ": " + MarkdownBuilder.code(gate.getValue()))
                .toList());
        return page.toString();
    }
}
