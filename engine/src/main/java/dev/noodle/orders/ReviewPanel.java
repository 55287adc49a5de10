package dev.noodle.orders;

import java.util.List;

/** Adversarial review: reviewers with one lens each run at once, and a lead weighs what they found. */
final class ReviewPanel {
    private ReviewPanel() {}

    static List<String> lenses(BranchContents work) {
        if (work.lineCount() > 200 || work.fileCount() > 5) {
            return List.of("skeptic", "architect", "minimalist");
        }
        return work.lineCount() >= 50 || work.fileCount() >= 3 ? List.of("skeptic", "architect") : List.of("skeptic");
    }

    /** Gives the current group's lead its reviewers, which can only be chosen once the size of the change is known. */
    static void convene(MutableOrder draft) {
        int group = draft.order().group();
        List<Stage> members =
                draft.stages.stream().filter(stage -> stage.group() == group).toList();
        if (members.stream().anyMatch(stage -> stage.task().lens() != null || stage.status() == Stage.Status.RUNNING)) {
            return;
        }
        members.stream()
                .filter(stage -> stage.task().leadsPanel() && !stage.finished())
                .findFirst()
                .ifPresent(lead -> draft.stages.addAll(
                        draft.stages.indexOf(members.get(0)) + members.size(),
                        lenses(draft.work).stream()
                                .map(lens -> Stage.pending(lead.task().withLens(lens), group, true))
                                .toList()));
    }

    /** Hands a reviewer's findings to the lead. One that failed is not run again, and is named in the record. */
    static void reviewed(MutableOrder draft, int index, String findings, boolean answered) {
        Stage reviewer = draft.stages.get(index);
        String name = "The " + reviewer.task().lens() + " reviewer";
        draft.change(index, Stage::done);
        if (!answered) {
            draft.note(false, name + " gave no review. " + findings);
        }
        String note = name + (answered ? " reports:\n\n" : " gave no review. ") + findings;
        draft.stages.replaceAll(
                stage -> stage.group() == reviewer.group() && stage.task().leadsPanel() ? stage.told(note) : stage);
    }
}
