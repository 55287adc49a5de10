package dev.noodle.protocol;

import static java.util.stream.Collectors.joining;

import dev.noodle.markdown.Markdown;
import dev.noodle.orders.BranchContents;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.StageReport;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The evidence, for a reviewer who wasn't there: the engine's part of verification.md. */
final class VerificationSection {
    private final MarkdownBuilder page = new MarkdownBuilder();
    private final Order order;
    private final History history;

    private VerificationSection(Order order) {
        this.order = order;
        history = order.history();
    }

    static String of(Order order, Map<String, String> configured) {
        VerificationSection section = new VerificationSection(order);
        section.gates(!configured.isEmpty());
        section.phases();
        section.verdicts();
        section.page.section(
                "Remarks",
                order.history().notes().stream()
                        .filter(note -> !note.exchange() && !note.setback())
                        .map(History.Note::text),
                section.page::quoted);
        return section.page.toString();
    }

    static boolean isReview(History.Run run) {
        return !run.wrote();
    }

    private void gates(boolean configured) {
        if (history.gates().isEmpty()) {
            page.block(whyNoGate(configured));
        }
        Set<String> shown = new HashSet<>();
        for (History.GateRun run : history.gates()) {
            page.block("Gate " + Markdown.inline(run.name()) + ", " + MarkdownBuilder.code(run.command()) + ", on "
                    + MarkdownBuilder.brief(run.commit()) + (run.merged() ? ", merged with the target" : "") + ": "
                    + result(run));
            if (!run.passed() && shown.add(run.output())) {
                page.quoted(run.output());
            }
        }
    }

    private String whyNoGate(boolean configured) {
        if (!configured) {
            return "No gates are configured.";
        }
        return order.work().reach() == BranchContents.Reach.CODE
                ? "The gates have not run yet."
                : "The gates have not run, because no code has changed.";
    }

    private String result(History.GateRun run) {
        if (history.flaky(run)) {
            return "passed, flaky: it failed on the same tree";
        }
        return run.passed() ? "passed" : "failed with exit code " + run.exitCode();
    }

    private void phases() {
        boolean strict =
                order.assignment().plan() != null && order.assignment().plan().strict();
        page.section("Execution log", history.phases().stream(), run -> {
            page.block("Phase " + Markdown.inline(run.number()) + (run.passed() ? ", done" : ", stopped")
                    + ": it changed " + files(run.files()) + "."
                    + (run.command() == null || !run.outside().isEmpty()
                            ? ""
                            : " " + MarkdownBuilder.code(run.command()) + " gave exit code " + run.exitCode() + "."));
            if (!run.outside().isEmpty()) {
                page.block("For the planner: add " + files(run.outside())
                        + " to its `files`, or say how to do without changing them.");
            } else if (strict && !run.passed()) {
                page.block(
                        "For the planner: correct its steps or its `validate` command, so that the one meets the other.");
            }
            page.quoted(run.output());
        });
    }

    private static String files(List<String> paths) {
        return paths.isEmpty()
                ? "no file"
                : paths.stream().map(MarkdownBuilder::code).collect(joining(", "));
    }

    private void verdicts() {
        Map<String, Integer> rounds = new HashMap<>();
        history.runs().stream().filter(VerificationSection::isReview).forEach(run -> {
            String verdict = run.verdict().isEmpty() ? "no verdict was asked for" : run.verdict();
            String result = run.outcome() == StageReport.Outcome.SUCCEEDED
                    ? verdict
                    : "the session " + run.outcome().name().toLowerCase(Locale.ROOT);
            page.heading(
                    2,
                    Markdown.inline(run.label() + ", round " + rounds.merge(run.label(), 1, Integer::sum) + ", by "
                                    + run.provider())
                            + ": " + result);
            page.quoted(run.message());
        });
    }
}
