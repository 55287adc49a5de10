package dev.noodle.protocol;

import static java.util.stream.Collectors.joining;

import dev.noodle.markdown.Markdown;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.StageReport;
import dev.noodle.orders.Work;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** The evidence, for a reviewer who wasn't there: the engine's part of verification.md. */
final class VerificationSection {
    private VerificationSection() {}

    static String of(Order order, Map<String, String> configured) {
        MarkdownBuilder page = new MarkdownBuilder();
        gates(page, order, configured);
        phases(page, order);
        verdicts(page, order.history());
        List<String> remarks = order.history().notes().stream()
                .filter(note -> !note.fromPerson())
                .map(note -> Markdown.inline(note.text()))
                .toList();
        if (!remarks.isEmpty()) {
            page.heading(2, "Remarks");
            page.bullets(remarks);
        }
        return page.toString();
    }

    private static void gates(MarkdownBuilder page, Order order, Map<String, String> configured) {
        History history = order.history();
        page.heading(2, "Gates");
        if (history.gates().isEmpty()) {
            page.block(configured.isEmpty() ? "None are configured." : whyNotRun(order));
            return;
        }
        page.table(
                List.of("Run", "Gate", "Command", "Commit", "Exit code", "Result"),
                IntStream.range(0, history.gates().size())
                        .mapToObj(i -> {
                            History.GateRun run = history.gates().get(i);
                            return List.of(
                                    Integer.toString(i + 1),
                                    Markdown.inline(run.name()),
                                    MarkdownBuilder.cell(run.command()),
                                    MarkdownBuilder.brief(run.commit())
                                            + (run.merged() ? ", merged with the target" : ""),
                                    Integer.toString(run.exitCode()),
                                    result(history, run));
                        })
                        .toList());
        for (int i = 0; i < history.gates().size(); i++) {
            History.GateRun run = history.gates().get(i);
            if (!run.passed()) {
                page.heading(3, "The end of the output of run " + (i + 1));
                page.quoted("$ " + run.command() + "\n" + run.output());
            }
        }
    }

    private static String whyNotRun(Order order) {
        return order.work().reach() == Work.Reach.CODE
                ? "They have not run yet."
                : "They have not run, because no code has changed.";
    }

    private static String result(History history, History.GateRun run) {
        if (history.flaky(run)) {
            return "passed, flaky: it failed on the same tree";
        }
        return run.passed() ? "passed" : "failed";
    }

    private static void phases(MarkdownBuilder page, Order order) {
        List<History.PhaseRun> runs = order.history().phases();
        if (runs.isEmpty()) {
            return;
        }
        page.heading(2, "Execution log");
        page.table(
                List.of("Phase", "Status", "Files", "Command", "Result", "Deviation"),
                runs.stream()
                        .map(run -> List.of(
                                Markdown.inline(run.number()),
                                run.passed() ? "done" : "stopped",
                                files(run.files()),
                                run.command() == null ? "none" : MarkdownBuilder.cell(run.command()),
                                run.command() == null || !run.outside().isEmpty()
                                        ? "not run"
                                        : "exit code " + run.exitCode(),
                                run.outside().isEmpty() ? "none" : "not declared: " + files(run.outside())))
                        .toList());
        boolean strict =
                order.assignment().plan() != null && order.assignment().plan().strict();
        for (History.PhaseRun run : runs) {
            if (!run.passed()) {
                page.heading(
                        3,
                        (strict ? "What the planner must change in phase " : "The validation of phase ")
                                + Markdown.inline(run.number()));
                if (!run.outside().isEmpty()) {
                    page.block(
                            "Add " + files(run.outside()) + " to its `files`, or say how to do without changing them.");
                } else if (strict) {
                    page.block("Correct its steps or its `validate` command, so that the one meets the other.");
                }
                page.quoted(run.output());
            }
        }
    }

    private static String files(List<String> paths) {
        return paths.isEmpty()
                ? "none"
                : paths.stream().map(MarkdownBuilder::cell).collect(joining(", "));
    }

    private static void verdicts(MarkdownBuilder page, History history) {
        List<History.Run> reviews = history.runs().stream()
                .filter(run -> !run.wrote() || !run.verdict().isEmpty())
                .toList();
        if (!reviews.isEmpty()) {
            page.heading(2, "Verdicts");
        }
        Map<String, Integer> rounds = new HashMap<>();
        for (History.Run run : reviews) {
            String verdict = run.verdict().isEmpty() ? "no verdict was asked for" : run.verdict();
            String result = run.outcome() == StageReport.Outcome.SUCCEEDED
                    ? verdict
                    : "the session " + run.outcome().name().toLowerCase(Locale.ROOT);
            page.heading(
                    3,
                    Markdown.inline(run.label() + ", round " + rounds.merge(run.label(), 1, Integer::sum) + ", by "
                                    + run.provider())
                            + ": " + result);
            page.quoted(run.message());
        }
    }
}
