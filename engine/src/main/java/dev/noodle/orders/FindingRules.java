package dev.noodle.orders;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** What follows from findings, and when they stop holding. Those about the branch are made afresh with its {@link BranchContents}. */
final class FindingRules {
    private static final Set<Finding.Kind> FROM_GATES =
            EnumSet.of(Finding.Kind.GATE_EDITS, Finding.Kind.IGNORED_FILES, Finding.Kind.TESTS_PROVE_NOTHING);
    private static final String SECRET = "The work holds what looks like a secret.";
    private static final String LEFT_OUT = "Some files were left out of the work.";

    private FindingRules() {}

    /** Called before the order takes the report's work for its own. */
    static void sessionEnded(MutableOrder draft, Stage stage, StageReport report) {
        BranchContents work = report.work();
        if (work != null && !work.code().equals(draft.work.code())) {
            draft.history = draft.history.without(FROM_GATES);
        }
        if (work != null && !stage.side() && !stage.task().readOnly()) {
            draft.history = draft.history.without(Set.of(Finding.Kind.LARGE));
        }
        draft.history = draft.history.found(report.findings());
    }

    static void gatesEnded(MutableOrder draft, Event.GatesEnded ended) {
        draft.history = draft.history.without(FROM_GATES).found(ended.findings());
        ended.remarks().forEach(remark -> draft.note(false, remark));
    }

    /** The agent hears of each of these once, and at no cost, since it may be a false alarm. After that a person decides. */
    static void warnAgent(MutableOrder draft) {
        warn(
                draft,
                SECRET,
                of(draft.work.findings(), Finding.Kind.SECRET),
                "Take it out of those files, read it from the environment instead, and commit."
                        + " The engine then drops it from the earlier commits, so don't rewrite them yourself."
                        + " If it is no secret, leave it and say why. A person will decide.");
        warn(
                draft,
                LEFT_OUT,
                of(draft.history.findings(), Finding.Kind.LARGE),
                "Delete what is not needed, and have git ignore what a build or an install makes."
                        + " If one does belong to the work, commit it with git add -f. A person will decide.");
    }

    private static void warn(MutableOrder draft, String reason, List<Finding> findings, String advice) {
        boolean told = draft.history.notes().stream()
                .anyMatch(note -> note.setback() && note.text().contains(reason));
        boolean pending =
                draft.setbacks.stream().anyMatch(setback -> setback.reason().equals(reason));
        boolean writer = draft.stages.stream().anyMatch(stage -> !stage.task().readOnly());
        if (!findings.isEmpty() && !told && !pending && writer) {
            draft.setBack(reason, Finding.lines(findings) + "\n\n" + advice, SetbackReason.Cost.WARNING);
        }
    }

    /** Why work with guarded files waits. */
    static String guarded(BranchContents work) {
        return ("Its agents changed " + String.join(", ", work.guarded()) + ", which only a person may let through.\n"
                        + Finding.lines(work.findings().stream()
                                .filter(finding -> finding.path().isEmpty()
                                        || work.guarded().contains(finding.path()))
                                .toList()))
                .strip();
    }

    /** What may explain why an order changed nothing, as sentences to go before its agent's account. */
    static String elsewhere(History history) {
        return history.findings().stream()
                .filter(finding ->
                        finding.kind() == Finding.Kind.OUTSIDE_WORKTREE || finding.kind() == Finding.Kind.LARGE)
                .map(finding -> finding.sentence() + " ")
                .collect(joining());
    }

    /** One announcement for all the new findings that say the same. */
    static void announce(Order before, MutableOrder draft) {
        draft.order().findings().stream()
                .filter(Predicate.not(before.findings()::contains))
                .collect(groupingBy(
                        finding -> new Finding(finding.kind(), "", finding.text()), LinkedHashMap::new, toList()))
                .forEach((common, same) -> draft.announce(
                        EngineEventType.ORDER_FINDING,
                        "finding: "
                                + new Finding(
                                                common.kind(),
                                                same.stream().map(Finding::path).collect(joining(", ")),
                                                common.text())
                                        .line()));
    }

    private static List<Finding> of(List<Finding> findings, Finding.Kind kind) {
        return findings.stream().filter(finding -> finding.kind() == kind).toList();
    }
}
