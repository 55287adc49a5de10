package dev.noodle.protocol;

import static java.util.stream.Collectors.joining;

import dev.noodle.markdown.Markdown;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Task;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What an order was asked and how it will go about it: the engine's part of context.md and plan.md. */
final class ContextFileSections {
    private ContextFileSections() {}

    static String context(Order order) {
        OrderBrief assignment = order.assignment();
        MarkdownBuilder page = new MarkdownBuilder();
        if (assignment.todo() != null) {
            page.quoted(assignment.todo().source());
        }
        if (!order.work().base().isEmpty()) {
            page.block("Base commit: " + MarkdownBuilder.brief(order.work().base()));
        }
        OrderBrief.PlanRef plan = assignment.plan();
        if (plan != null) {
            page.block("Plan: " + MarkdownBuilder.code(plan.name())
                    + (plan.part() == null ? "" : ", PR " + Markdown.inline(plan.part())));
        }
        page.section(
                "Why this order exists", Stream.of(assignment.context()).filter(text -> !text.isBlank()), page::quoted);
        page.section("Feedback on the plan", assignment.feedback().stream(), page::quoted);
        return page.toString();
    }

    /** A line for each group, whose stages run at once. */
    static String plan(Order order) {
        MarkdownBuilder page = new MarkdownBuilder();
        page.bullets(List.copyOf(order.stages().stream()
                .collect(Collectors.groupingBy(
                        Stage::group, TreeMap::new, Collectors.mapping(ContextFileSections::stage, joining("; "))))
                .values()));
        return page.toString();
    }

    private static String stage(Stage stage) {
        Task task = stage.task();
        return Markdown.inline(task.label()
                        + (task.phase() == null ? "" : ": " + task.phase().title()))
                + (task.readOnly() ? ", read-only" : "")
                + (stage.finished() ? "" : ", to come");
    }
}
