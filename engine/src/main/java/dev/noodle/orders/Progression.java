package dev.noodle.orders;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.noodle.config.Mode;
import dev.noodle.markdown.Verdict;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Decides an order's next step from its facts alone, whenever nothing is under way. */
final class Progression {
    private Progression() {}

    static void advance(MutableOrder draft) {
        BlameRules.reconsider(draft);
        if (draft.holds(Hold.Kind.STALLED) && draft.holdIsOver()) {
            RequestRules.unstall(draft);
        }
        if (draft.busy() || (draft.step != Order.Step.STAGES && draft.step != Order.Step.CHECKS)) {
            return;
        }
        // These follow from other facts, so they are worked out again below.
        if (draft.holds(Hold.Kind.START) || draft.holds(Hold.Kind.REVIEW) || draft.holds(Hold.Kind.CHECKPOINT)) {
            draft.hold = null;
        }
        if (draft.ending == null && draft.hold == null && draft.step == Order.Step.CHECKS) {
            FindingRules.warnAgent(draft);
        }
        boolean asked = draft.setbacks.stream().anyMatch(setback -> setback.cost() == SetbackReason.Cost.FREE);
        if (draft.ending == null
                && draft.hold == null
                && !draft.setbacks.isEmpty()
                && (draft.step == Order.Step.CHECKS || asked)) {
            sendBack(draft);
        }
        if (draft.ending == null && draft.hold == null && draft.step == Order.Step.CHECKS) {
            check(draft);
        }
        if (draft.ending != null) {
            wrapUp(draft, draft.ending);
        } else if (draft.hold == null && draft.step == Order.Step.STAGES) {
            ReviewPanel.convene(draft);
            if (draft.config().mode() == Mode.MANUAL
                    && !draft.started
                    && !draft.order().begun()) {
                draft.hold = Hold.start(draft.assignment.id());
            }
        }
    }

    private static void wrapUp(MutableOrder draft, Ending ending) {
        draft.hold = null;
        if (ending.kind() == Ending.Kind.EMPTY) {
            draft.announce(EngineEventType.ORDER_UNCHANGED, "finished and changed nothing");
            draft.enter(Order.Step.RELEASING, new Effect.Release());
        } else {
            draft.enter(Order.Step.CLOSING, new Effect.Close());
        }
    }

    /** All that is wrong after one group costs one attempt and goes to one session. */
    private static void sendBack(MutableOrder draft) {
        List<SetbackReason> setbacks = List.copyOf(draft.setbacks);
        draft.setbacks.clear();
        SetbackReason costliest = Collections.min(setbacks, Comparator.comparing(SetbackReason::cost));
        if (costliest.cost() != SetbackReason.Cost.FREE) {
            draft.noteSetback(
                    setbacks.stream().map(SetbackReason::reason).distinct().collect(joining(" ")) + " "
                            + price(costliest.cost()));
        }
        if (setbacks.stream().allMatch(setback -> setback.cost() == SetbackReason.Cost.ROUND)
                && !PlanningRules.anotherRound(draft)) {
            return;
        }
        boolean talk = setbacks.stream().allMatch(setback -> setback.cost() == SetbackReason.Cost.TALK);
        draft.talkedOver = talk ? draft.work.patch() : null;
        int index = reworked(draft, costliest);
        int group = draft.stages.get(index).group();
        // A panel is convened afresh. Its reviewers stand last in their group, so the index stays true.
        draft.stages.removeIf(stage -> stage.task().lens() != null && stage.group() >= group);
        for (int i = 0; i < draft.stages.size(); i++) {
            Stage stage = draft.stages.get(i);
            boolean later = stage.group() > group
                    || (stage.group() == group && stage.task().readOnly());
            if (i == index) {
                draft.stages.set(i, stage.finished() ? Stage.pending(stage.task(), group, false) : stage);
            } else if (later && (stage.finished() || stage.task().leadsPanel())) {
                draft.stages.set(i, Stage.pending(stage.task(), stage.group(), stage.side()));
            }
        }
        setbacks.forEach(setback -> draft.change(index, stage -> stage.told(setback.note())));
        draft.step = Order.Step.STAGES;
        if (costliest.cost() == SetbackReason.Cost.ATTEMPT) {
            draft.spendAttempt(costliest.reason(), costliest.detail());
            draft.countRepeat(costliest.reason(), costliest.reason() + "\n" + costliest.detail());
        } else if (costliest.cost() == SetbackReason.Cost.INHERITED && draft.inherited != null) {
            draft.inherited = draft.inherited.costing(draft.inherited.attempts() + 1);
            draft.spendAttempt(costliest.reason(), BlameRules.ownOutput(costliest));
        }
        if (draft.ending == null) {
            draft.announce(
                    EngineEventType.ORDER_RETURNED,
                    "goes back to " + draft.stages.get(index).task().label() + ": " + costliest.reason());
        }
    }

    private static String price(SetbackReason.Cost cost) {
        return switch (cost) {
            case ATTEMPT -> "That used an attempt.";
            case INHERITED -> "That used an attempt, unless the fault turns out to be the target's.";
            case ROUND -> "That used a round.";
            case RACE, TALK, WARNING, FREE -> "That used no attempt.";
        };
    }

    /** The last stage so far that may write; where there is none, the first. */
    private static int reworked(MutableOrder draft, SetbackReason setback) {
        List<Integer> writers = draft.order()
                .indexes(stage ->
                        stage.group() <= setback.group() && !stage.task().readOnly());
        return writers.isEmpty() ? 0 : writers.get(writers.size() - 1);
    }

    /** After a group: gates, then its checkpoint, then the next group or the landing. */
    private static void check(MutableOrder draft) {
        // Work that comments have left as it was has been verified already.
        if (draft.work.patch().equals(draft.talkedOver)) {
            draft.stages.replaceAll(stage -> stage.task().readOnly() ? stage.done() : stage);
        }
        draft.talkedOver = null;
        Map<String, String> gates = draft.config().gates();
        List<Stage> left =
                draft.stages.stream().filter(stage -> !stage.finished()).toList();
        List<Task.Phase> checkpoints = draft.stages.stream()
                .filter(stage -> stage.status() == Stage.Status.UNCONFIRMED)
                .map(stage -> requireNonNull(stage.task().phase()))
                .toList();
        if (draft.work.reach() == BranchContents.Reach.CODE
                && !gates.isEmpty()
                && !draft.gated.equals(TransitionFacts.gateFingerprint(draft.work.code(), gates))) {
            draft.enter(Order.Step.GATES, new Effect.RunGates());
        } else if (!checkpoints.isEmpty()) {
            draft.hold = Hold.of(
                    Hold.Kind.CHECKPOINT,
                    checkpoints.stream()
                            .map(phase -> "Checkpoint after phase " + phase.number() + ": " + phase.checkpoint())
                            .collect(joining("\n")));
        } else if (changedNothing(draft, left)) {
            draft.end(
                    draft.assignment.todo() == null
                            ? Ending.of(Ending.Kind.EMPTY, "Nothing changed.")
                            : Ending.of(
                                    Ending.Kind.BLOCKED,
                                    "The order changed nothing. " + FindingRules.elsewhere(draft.history)
                                            + draft.history
                                                    .lastWriter()
                                                    .map(History.Run::message)
                                                    .orElse("")));
        } else if (!left.isEmpty()) {
            draft.step = Order.Step.STAGES;
        } else {
            reviewOrLand(draft);
        }
    }

    /** Once no writing stage is left, paying someone to verify that a todo has no change would be waste. */
    private static boolean changedNothing(MutableOrder draft, List<Stage> left) {
        boolean onlyChecksLeft = draft.assignment.todo() != null
                && draft.history.lastWriter().isPresent()
                && left.stream().allMatch(stage -> stage.task().readOnly());
        return draft.work.reach() == BranchContents.Reach.NOTHING
                && draft.planOutcome != Order.PlanOutcome.NOT_NEEDED
                && (left.isEmpty() || onlyChecksLeft)
                && !(left.isEmpty() && foundAllInOrder(draft));
    }

    /** A todo's own skill has said that nothing needed changing, and no work of its has gone astray. */
    private static boolean foundAllInOrder(MutableOrder draft) {
        List<History.Run> runs = draft.history.runs();
        return draft.assignment.runsOneSkill()
                && !runs.isEmpty()
                && runs.get(runs.size() - 1).verdict().equals(Verdict.PASS.name())
                && FindingRules.elsewhere(draft.history).isEmpty();
    }

    /** Whether a person has accepted the work, or need not. */
    static boolean cleared(MutableOrder draft) {
        BranchContents work = draft.work;
        boolean onlyPlans = draft.assignment.writesPlan() && work.reach().compareTo(BranchContents.Reach.PLANS) <= 0;

        boolean reviewedLater = draft.policy.landingReviewsItself()
                && (draft.assignment.writesPlan() || TransitionFacts.byPullRequest(draft.config(), draft.order()));
        boolean unasked = draft.config().mode() == Mode.AUTO || reviewedLater || onlyPlans;
        return work.patch().equals(draft.accepted) || (unasked && work.guarded().isEmpty());
    }

    private static void reviewOrLand(MutableOrder draft) {
        if (cleared(draft)) {
            draft.enter(Order.Step.LANDING, new Effect.Land());
        } else {
            draft.hold = review(draft.work);
        }
    }

    private static Hold review(BranchContents work) {
        return Hold.of(
                Hold.Kind.REVIEW,
                work.guarded().isEmpty() ? "The work is ready for your review." : FindingRules.guarded(work));
    }

    /** A person need not wait for the gates to accept their own changes, since nothing goes on before those have passed. */
    static void keepAsking(Order before, MutableOrder draft) {
        if (before.step() == Order.Step.CHECKS
                && draft.step == Order.Step.GATES
                && before.hold() != null
                && before.hold().kind().reviewable()) {
            Hold asked = before.holds(Hold.Kind.REVIEW) ? review(draft.work) : before.hold();
            draft.hold = Hold.of(asked.kind(), asked.reason() + "\nThe gates are running on the changes made by hand.");
        }
    }
}
