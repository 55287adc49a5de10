package dev.noodle.checkout;

import dev.noodle.brain.notes.NotePaths;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.TextFiles;
import dev.noodle.git.Git;
import dev.noodle.git.Repository;
import dev.noodle.git.WorkingState;
import dev.noodle.repo.OrderBranchHistory;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.RepoPaths;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Commits what a person changed in the brain, and nothing else of theirs. */
final class HandEdits {
    private static final int MAX_RACES = 5;
    private static final Pattern EDITORS_OWN = Pattern.compile(
            "\\..*\\.sw[a-p]|.*~|\\.#.*|#.*#|4913|\\.DS_Store|.*\\.tmp|.*___jb_\\w+___|\\.goutputstream-.*|.*"
                    + Pattern.quote(AtomicFiles.DRAFT_SUFFIX));

    private HandEdits() {}

    /** Says why if it can't. With {@code backlogCanWait}, an edit of the backlog alone makes no commit. */
    static Optional<String> commit(ProjectRepo repo, boolean backlogCanWait) {
        Repository repository = repo.repository();
        RepoPaths layout = repo.layout();
        Git git = repository.git().withoutHooks();
        WorkingState state = WorkingState.read(
                repository.git(), List.of("--", Git.literal(layout.brain()), Git.literal(layout.todos())));
        List<String> paths = state.items().stream()
                .filter(item -> !editorsOwn(item))
                .map(WorkingState.Item::path)
                .distinct()
                .toList();
        if (!state.paths(WorkingState.Kind.UNMERGED).isEmpty()) {
            return Optional.of(state.paths(WorkingState.Kind.UNMERGED).get(0)
                    + " has a conflict in your checkout. Work lands once it is resolved.");
        }
        if (paths.contains(layout.todos())
                && !state.head().isEmpty()
                && blank(repository.place().top().resolve(layout.todos()))
                && !repo.backlog(repository.tree(state.head())).inWorkOrder().isEmpty()) {
            return Optional.of(repo.config().brain().todos() + " is missing or empty. Work lands once it is back.");
        }
        if (paths.isEmpty() || (backlogCanWait && paths.equals(List.of(layout.todos())))) {
            return state.head().isEmpty()
                    ? refusal(git.attempt(
                            "commit",
                            "--quiet",
                            "--only",
                            "--allow-empty",
                            "-m",
                            OrderBranchHistory.ENGINE + "start the history"))
                    : Optional.empty();
        }
        List<String> added = paths.stream()
                .filter(new HashSet<>(state.paths(WorkingState.Kind.UNTRACKED))::contains)
                .toList();
        Optional<String> refused = added.isEmpty() ? Optional.empty() : refusal(git.attemptOn(added, "add"));
        return refused.or(() -> refusal(commitOnly(git, paths, HandEditsSubject.of(repo, state.head(), paths))));
    }

    /** A commit of the person's that got in first is no reason for an order to wait. */
    private static Git.Result commitOnly(Git git, List<String> paths, String subject) {
        for (int tries = 1; ; tries++) {
            Git.Result result = git.attemptOn(paths, "commit", "--quiet", "--only", "-m", subject);
            if (tries == MAX_RACES || !result.err().contains("cannot lock ref 'HEAD': is at ")) {
                return result;
            }
        }
    }

    private static boolean editorsOwn(WorkingState.Item item) {
        return item.kind() == WorkingState.Kind.DIRTY_SUBMODULE
                || (item.kind() == WorkingState.Kind.UNTRACKED
                        && (item.path().endsWith("/")
                                || EDITORS_OWN
                                        .matcher(NotePaths.fileName(item.path()))
                                        .matches()));
    }

    private static boolean blank(Path file) {
        return TextFiles.read(file).orElse("").isBlank();
    }

    /** An edit that was undone in the meantime leaves nothing to commit, which is no failure. */
    private static Optional<String> refusal(Git.Result result) {
        return result.ok() || (result.code() == 1 && result.err().isBlank())
                ? Optional.empty()
                : Optional.of("Your edits in the brain could not be committed. Git says: " + result.words());
    }
}
