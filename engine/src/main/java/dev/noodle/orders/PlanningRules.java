package dev.noodle.orders;

import dev.noodle.markdown.Verdict;
import org.jspecify.annotations.Nullable;

/** The rules for an order that writes or revises a plan. */
public final class PlanningRules {
    public static final String PLANNER = "plan";
    public static final String REVIEWER = "plan-review";

    private PlanningRules() {}

    /** The planner has finished a draft. */
    static void drafted(MutableOrder draft, @Nullable Verdict verdict, String message) {
        boolean firstDraft = draft.assignment.kind() == OrderBrief.Kind.PLANNING;
        BranchContents.PlanDraft plan = draft.work.draft();
        draft.planOutcome = Order.PlanOutcome.ORDINARY;
        if (firstDraft && verdict == Verdict.NOT_A_CHANGE) {
            draft.end(Ending.of(
                    Ending.Kind.BLOCKED, "The planner found that this is no change to this codebase: " + message));
        } else if (firstDraft && verdict == Verdict.NO_PLAN && plan == null) {
            draft.planOutcome = Order.PlanOutcome.NOT_NEEDED;
            skipReview(draft);
        } else if (plan == null) {
            // A first draft that changed nothing at all is blocked, like any other todo.
            if (!firstDraft || draft.work.reach() != BranchContents.Reach.NOTHING) {
                String wanted = firstDraft ? "added no plan" : "left the plan as it was";
                draft.setbacks.add(new SetbackReason("The planner " + wanted + ".", "", SetbackReason.Cost.ATTEMPT, 0));
            }
        } else if (plan.blockingQuestions()) {
            skipReview(draft);
        } else if (!plan.errors().isEmpty()) {
            draft.setbacks.add(new SetbackReason(
                    "The plan has errors.", String.join("\n", plan.errors()), SetbackReason.Cost.ROUND, 0));
        }
    }

    /** Counts a round, and says whether another may follow. If not, the plan lands for a person to decide on. */
    static boolean anotherRound(MutableOrder draft) {
        if (++draft.rounds < draft.config().plans().maxReviewRounds()) {
            return true;
        }
        draft.planOutcome = Order.PlanOutcome.DISPUTED;
        draft.note(false, "The plan was not agreed in " + draft.rounds + " rounds, so it needs a person's approval.");
        skipReview(draft);
        return false;
    }

    private static void skipReview(MutableOrder draft) {
        draft.stages.replaceAll(Stage::done);
    }
}
