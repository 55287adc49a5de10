package dev.noodle.protocol;

import dev.noodle.files.Durations;
import dev.noodle.markdown.Markdown;
import dev.noodle.orders.Ending;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.Spend;
import dev.noodle.orders.Work;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What happened and what came of it: the engine's part of progress.md and handoff.md. */
final class ProgressSections {
    private ProgressSections() {}

    static String progress(Order order) {
        History history = order.history();
        MarkdownBuilder page = new MarkdownBuilder();
        page.heading(2, "Sessions");
        if (history.runs().isEmpty()) {
            page.block("None has ended yet.");
        } else {
            page.table(
                    List.of("Started", "Stage", "Provider", "Outcome", "Time", "Tokens", "Cost"),
                    history.runs().stream().map(ProgressSections::row).toList());
            page.block("In all: " + history.spent().tokens() + " tokens, " + cost(history) + ". Attempts used up: "
                    + order.counts().attempts() + ".");
        }
        if (!history.notes().isEmpty()) {
            page.heading(2, "Events");
            page.bullets(history.notes().stream()
                    .map(note -> note.at().truncatedTo(ChronoUnit.SECONDS)
                            + (note.fromPerson() ? " A person wrote: " : " ")
                            + Markdown.inline(note.text()))
                    .toList());
        }
        return page.toString();
    }

    private static List<String> row(History.Run run) {
        return List.of(
                run.started().truncatedTo(ChronoUnit.SECONDS).toString(),
                Markdown.inline(run.label()),
                Markdown.inline(run.provider() + (run.model() == null ? "" : " (" + run.model() + ")")),
                run.outcome().name().toLowerCase(Locale.ROOT)
                        + (run.verdict().isEmpty() ? "" : ", verdict " + run.verdict()),
                Durations.format(run.duration()),
                Long.toString(run.tokens()),
                run.usd() == null ? "not reported" : Spend.dollars(run.usd()));
    }

    private static String cost(History history) {
        return history.runs().stream().allMatch(run -> run.usd() == null)
                ? "no cost reported"
                : Spend.dollars(history.spent().usd());
    }

    static String handoff(Order order) {
        MarkdownBuilder page = new MarkdownBuilder();
        page.heading(2, "Outcome: " + order.state());
        if (order.ending() != null) {
            page.quoted(
                    order.ending().kind() == Ending.Kind.LANDED
                            ? ""
                            : order.ending().reason());
        } else if (order.hold() != null) {
            page.quoted(order.hold().reason());
        }
        NextSteps.of(order).ifPresent(next -> page.block("What to do next: " + next));
        Work work = order.work();
        if (work.fileCount() > 0) {
            page.heading(2, "Files changed");
            page.bullets(work.files().stream().map(MarkdownBuilder::code).toList());
            if (work.fileCount() > work.files().size()) {
                page.block("And " + (work.fileCount() - work.files().size()) + " more.");
            }
        }
        List<History.Run> runs = order.history().runs();
        Stream.concat(order.history().lastWriter().stream(), runs.stream().skip(Math.max(0, runs.size() - 1)))
                .distinct()
                .filter(run -> !run.message().isBlank())
                .forEach(run -> {
                    page.heading(2, "Last message from " + Markdown.inline(run.label()));
                    page.quoted(run.message());
                });
        return page.toString();
    }
}
