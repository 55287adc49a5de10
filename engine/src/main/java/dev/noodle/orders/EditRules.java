package dev.noodle.orders;

import java.util.List;
import java.util.Optional;

/** What follows when a person edits an order's todo or plan while it is live. */
final class EditRules {
    private EditRules() {}

    static void todoChanged(MutableOrder draft, Event.TodoChanged event) {
        OrderBrief.TodoRef todo = event.todo();
        OrderBrief.TodoRef before = draft.assignment.todo();
        draft.assignment = draft.assignment.with(todo);
        if (before != null
                && event.reworded()
                && !before.text().equals(todo.text())
                && draft.order().begun()) {
            draft.note(false, "The todo was reworded.");
            RequestRules.tell(
                    draft,
                    "The todo was reworded. Bring the work in line with its new text.",
                    "It read before:\n\n" + before.source(),
                    false);
        } else if (before != null
                && !(before.id().equals(todo.id()) && before.text().equals(todo.text()))
                && draft.step == Order.Step.LANDING) {
            draft.interrupt(); // The merge queue knows it by its old numbers.
        }
    }

    static void planHeld(MutableOrder draft, String reason) {
        boolean personsTurn = draft.holds(Hold.Kind.QUESTION) || draft.holds(Hold.Kind.STALLED);
        if (draft.ending == null && !personsTurn) {
            draft.hold = Hold.of(Hold.Kind.PLAN, reason);
            if (draft.step == Order.Step.LANDING) {
                draft.interrupt();
            }
        }
    }

    /** Phases that are finished and whose text is the same stay finished; the rest, and all that follows, runs. */
    static void replanned(MutableOrder draft, Event.Replanned event) {
        if (draft.busy() || !draft.holds(Hold.Kind.PLAN)) {
            return;
        }
        draft.hold = null;
        if (event.plan().equals(draft.assignment.plan())) {
            return;
        }
        List<Stage> before = List.copyOf(draft.stages);
        draft.assignment = draft.assignment.with(event.plan());
        draft.stages.clear();
        for (Stage stage : event.stages()) {
            Task.Phase phase = stage.task().phase();
            Optional<Stage> same = before.stream()
                    .filter(old -> phase != null
                            && old.task().phase() != null
                            && old.task().phase().number().equals(phase.number())
                            && old.task().phase().digest().equals(phase.digest()))
                    .findFirst();
            draft.stages.add(same.map(old -> old.inGroup(stage.group()).with(stage.task()))
                    .orElse(stage));
        }
        boolean midGroup =
                draft.step == Order.Step.STAGES && !draft.stages.stream().allMatch(Stage::finished);
        draft.step = midGroup || !draft.order().begun() ? Order.Step.STAGES : Order.Step.CHECKS;
        draft.setbacks.replaceAll(setback -> new SetbackReason(
                setback.reason(),
                setback.detail(),
                setback.cost(),
                draft.order().group()));
        draft.note(false, "The order goes on with the changed plan.");
    }
}
