package dev.noodle.checkout;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.BacklogMerge;
import dev.noodle.brain.todos.Todo;
import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.repo.OrderBranchHistory;
import dev.noodle.repo.ProjectRepo;
import java.util.List;
import java.util.Optional;

/**
 * Puts back the ticks that a save from an old buffer took out. An editor that had the backlog open while todos landed
 * will, on its next save, write the boxes back unticked. Taken at its word, that would have all of them worked and paid
 * for again.
 */
final class StaleBacklogRepair {
    private static final int MAX_COMMITS = 2000;

    private StaleBacklogRepair() {}

    /**
     * The saved backlog with the engine's later edits put back, if it is an older version plus changes to other
     * todos. A save that only unticks, or that changes the unticked todo, is a person reopening it.
     */
    static Optional<String> mend(ProjectRepo repo, Backlog saved) {
        Repository repository = repo.repository();
        String path = repo.layout().todos();
        Backlog committed = repo.backlog(repository.tree(repo.tip()));
        List<Todo> unticked = committed.text().equals(saved.text())
                ? List.of()
                : saved.todos().stream()
                        .filter(todo -> !todo.done()
                                && committed
                                        .find(todo.id())
                                        .filter(old -> old.done() && old.title().equals(todo.title()))
                                        .isPresent())
                        .toList();
        if (unticked.isEmpty()) {
            return Optional.empty();
        }
        Backlog later = committed;
        for (Repository.Commit commit : (Iterable<Repository.Commit>)
                repository.firstParents(repo.tip()).limit(MAX_COMMITS)::iterator) {
            if (commit.parents().isEmpty()
                    || repository.resolve(commit.parents().get(0)).isEmpty()) {
                break;
            }
            Tree parent = repository.tree(commit.parents().get(0));
            if (parent.entry(path).equals(repository.tree(commit.id()).entry(path))) {
                continue;
            }
            Backlog earlier = Backlog.parse(parent.text(path).content(), saved.fileName());
            List<Todo> tickedHere = later.todos().stream()
                    .filter(todo -> todo.done()
                            && earlier.find(todo.id())
                                    .filter(old -> !old.done())
                                    .isPresent())
                    .toList();
            if (tickedHere.stream()
                            .anyMatch(todo ->
                                    saved.find(todo.id()).filter(Todo::done).isPresent())
                    || (!tickedHere.isEmpty()
                            && commit.trailer(OrderBranchHistory.TRAILER).isEmpty())) {
                break;
            }
            if (unticked.stream()
                    .allMatch(todo -> earlier.find(todo.id())
                            .filter(old -> old.source().equals(todo.source()))
                            .isPresent())) {
                return earlier.text().equals(saved.text())
                        ? Optional.empty()
                        : Optional.of(BacklogMerge.merge(earlier.text(), saved.text(), committed.text()));
            }
            later = earlier;
        }
        return Optional.empty();
    }
}
