package dev.noodle.cli;

import static java.util.stream.Collectors.joining;

import dev.noodle.brain.plans.Phase;
import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.plans.PlanStatus;
import dev.noodle.config.Config;
import dev.noodle.files.Plurals;
import dev.noodle.history.PlanHistory;
import dev.noodle.orders.History;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Plans in words. */
final class PlanText {
    private PlanText() {}

    static void list(Terminal shell, List<Plan> plans, Config config) {
        shell.table(plans.stream()
                .map(plan -> List.of(
                        plan.name(),
                        plan.status().label(),
                        plan.title()
                                + plan.whyNot(config.plansNeedApproval())
                                        .map(why -> "\n" + why)
                                        .orElse("")))
                .toList());
        Map<PlanStatus, Long> tally =
                plans.stream().collect(Collectors.groupingBy(Plan::status, TreeMap::new, Collectors.counting()));
        shell.print("\n" + Plurals.of(plans.size(), "plan") + ": "
                + tally.entrySet().stream()
                        .map(count -> count.getValue() + " " + count.getKey().label())
                        .collect(joining(", "))
                + ".");
    }

    static void show(Terminal shell, Plan plan, Config config, Optional<History.Run> review) {
        shell.print(plan.title());
        shell.print(config.brain().dir() + "/" + plan.path());
        shell.print("Status: " + plan.status().label() + ". "
                + plan.whyNot(config.plansNeedApproval()).orElse("It may run."));
        waves(shell, plan);
        section(shell, "Questions that block it", plan.questions().blocking());
        section(shell, "Questions that don't block it", plan.questions().nonBlocking());
        section(shell, "Feedback that waits for a revision", plan.feedback());
        review.ifPresentOrElse(
                run -> section(
                        shell,
                        "Latest review, by " + run.provider() + " on " + day(run.started()),
                        List.of(run.message())),
                () -> shell.print("\nIt has had no review."));
    }

    static void waves(Terminal shell, Plan plan) {
        List<List<String>> rows = new ArrayList<>();
        List<List<Phase>> waves = plan.waves();
        for (int i = 0; i < waves.size(); i++) {
            rows.add(List.of(
                    "Wave " + (i + 1),
                    waves.get(i).stream().map(PlanText::phase).collect(joining("\n"))));
        }
        if (!rows.isEmpty()) {
            shell.print("");
            shell.table(rows);
        }
    }

    private static String phase(Phase phase) {
        return "Phase " + phase.number() + ": " + phase.title()
                + (phase.files().isEmpty() ? "" : " (" + String.join(", ", phase.files()) + ")")
                + (phase.checkpoint() == null ? "" : ", then a checkpoint");
    }

    private static void section(Terminal shell, String title, List<String> texts) {
        String body = String.join("\n\n", texts).strip();
        if (!body.isEmpty()) {
            shell.print("\n" + title + ":");
            body.lines().forEach(line -> shell.print(("  " + line).stripTrailing()));
        }
    }

    static void changes(Terminal shell, PlanHistory.Since since) {
        String approval = "its approval on " + day(since.approvedAt());
        if (since.diff() == null) {
            shell.print(
                    "It has changed since " + approval + ". That version was never committed, so there is no diff.");
        } else if (since.diff().isEmpty()) {
            shell.print("Its text has not changed since " + approval + ".");
        } else {
            shell.print("Changes since " + approval + ":");
            DiffText.print(shell, since.diff() + "\n");
        }
    }

    private static LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, ZoneId.systemDefault());
    }
}
