package dev.noodle.schedule;

import static java.util.stream.Collectors.joining;

import dev.noodle.files.BadInput;
import dev.noodle.files.TextFiles;
import dev.noodle.history.PlanHistory;
import dev.noodle.orders.Finding;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.PlanningRules;
import dev.noodle.orders.Stage;
import dev.noodle.orders.StageReport;
import dev.noodle.protocol.LastMessages;
import dev.noodle.protocol.ProtocolFileWriter;
import dev.noodle.repo.ProjectRepo;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The part of a prompt that hands on what an order's earlier sessions knew, and what people have said. */
record EarlierSessions(ProjectRepo repo, Snapshot snapshot, Order order, Stage stage, PromptBuilder prompt) {
    private static final int MAX_NOTE = 8_000;

    /** A reviewer gets the earlier findings but not the author's account, which would settle what it looks for. */
    void tell(Path directory) {
        if (stage.task().readOnly()) {
            earlierRound();
        } else {
            LastMessages.of(order.history())
                    .forEach(run -> prompt.quoted("The handoff from " + run.label(), run.message(), MAX_NOTE));
            notes(directory.resolve(ProtocolFileWriter.folder(order.id())));
        }
        prompt.quoted("What the engine noticed in this work", Finding.lines(order.findings()), MAX_NOTE);
        people();
    }

    private void notes(Path folder) {
        for (String name : ProtocolFileWriter.FILES) {
            try {
                TextFiles.bytes(folder.resolve(name))
                        .ifPresent(file -> prompt.quoted(
                                "Notes that earlier sessions left in " + name,
                                repo.protocol().notes(order, name, file),
                                MAX_NOTE));
            } catch (BadInput notAFile) {
                // Then it holds no notes.
            }
        }
    }

    private void earlierRound() {
        String skill = stage.task().skill();
        List<History.Run> rounds = order.history().runs().stream()
                .filter(run -> run.label().equals(skill) && run.outcome() == StageReport.Outcome.SUCCEEDED)
                .toList();
        rounds.stream()
                .reduce((earlier, later) -> later)
                .or(() -> skill.equals(PlanningRules.REVIEWER) ? reviewOfTheLastVersion() : Optional.empty())
                .ifPresent(run -> prompt.quoted(
                        "This is a later round. Check first what became of the findings of the last one",
                        run.message()));
    }

    /** A revision is an order of its own, so that review is in another's record. */
    private Optional<History.Run> reviewOfTheLastVersion() {
        return Optional.ofNullable(order.assignment().plan())
                .flatMap(ref -> snapshot.plans().get(ref.name()))
                .flatMap(new PlanHistory(repo.repository(), snapshot.config())::latestReview);
    }

    /** What this stage is to deal with now comes later in the prompt, so it is left out here. */
    private void people() {
        prompt.quoted(
                "What people have said about this order, which counts as part of its task",
                order.history().notes().stream()
                        .filter(History.Note::exchange)
                        .map(History.Note::withQuestion)
                        .filter(text -> stage.notes().stream().noneMatch(note -> note.contains(text)))
                        .collect(joining("\n\n")));
    }
}
