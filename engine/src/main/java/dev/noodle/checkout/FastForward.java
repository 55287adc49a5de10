package dev.noodle.checkout;

import dev.noodle.brain.todos.BacklogMerge;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.Folders;
import dev.noodle.files.Hashes;
import dev.noodle.files.TextFiles;
import dev.noodle.files.Threads;
import dev.noodle.git.Git;
import dev.noodle.git.GitFailure;
import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.repo.ProjectRepo;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Moves the user's checkout to a later commit. Git refuses if a file of theirs is in the way, but it would overwrite
 * one that is saved between its check and its write. The backlog is being typed in all the time, so git is kept off
 * that file: its new version is staged first, and merged into whatever the file holds afterwards.
 */
public final class FastForward {
    private final ProjectRepo repo;
    private final Repository repository;
    /** In the git folder, because deleting {@code .noodle} must lose nothing. */
    private final Path journal;

    private boolean unstaged;

    public sealed interface Outcome {}

    public record Advanced() implements Outcome {}

    /** The target is no longer where the commit was built on. */
    public record Moved() implements Outcome {}

    public record Refused(String reason) implements Outcome {}

    FastForward(ProjectRepo repo) {
        this.repo = repo;
        repository = repo.repository();
        journal = repository
                .place()
                .gitDir()
                .resolve("noodle-landing-"
                        + Hashes.sha256(repository.place().prefix()).substring(0, 8));
    }

    Outcome advance(String from, String to) {
        if (!repo.tip().equals(from)) {
            return new Moved();
        }
        Git git = repository.git();
        String todos = repo.layout().todos();
        Optional<Tree.Entry> before = repository.tree(from).entry(todos);
        Optional<Tree.Entry> after = repository.tree(to).entry(todos);
        Git.Result result = new Git.Result(0, "", "");
        Set<String> staged = Set.of();
        if (before.isPresent() && after.isPresent() && !before.equals(after)) {
            if (AtomicFiles.readOnly(file(todos))) {
                return new Refused(repo.config().brain().todos() + " is read-only. Work lands once it can be written.");
            }
            AtomicFiles.write(journal, from + "\n" + to + "\n" + todos);
            unstaged = false;
            staged = Set.of(todos);
            result = git.attempt("update-index", "--cacheinfo", after.get().cacheInfo(todos));
        }
        if (result.ok()) {
            result = move(repo, repo.target(), from, to, staged);
        }
        // What could not be settled now is tried again before the checkout is next read.
        boolean settled = settle().isEmpty();
        if (repository.contains(repo.tip(), to)) {
            return new Advanced();
        }
        if (settled) {
            Folders.delete(journal);
        }
        return repo.tip().equals(from)
                ? new Refused("Git would not update your checkout: " + result.words())
                : new Moved();
    }

    /**
     * Git's part alone. It refuses, and changes nothing, if any file of the user's is in the way.
     *
     * @param staged the paths whose new versions are in the index already
     */
    public static Git.Result move(ProjectRepo repo, String branch, String from, String to, Set<String> staged) {
        try {
            return FastForwardGuards.deletion(repo, from, to)
                    .or(() -> FastForwardGuards.heldLock(repo.repository(), branch))
                    .map(hazard -> new Git.Result(1, "", hazard))
                    .orElseGet(() -> {
                        Git.Result result = fastForward(repo.repository().git(), to);
                        if (!result.ok()) {
                            FastForwardUndo.undo(repo.repository(), branch, from, to, staged);
                        }
                        return result;
                    });
        } catch (GitFailure e) {
            // A post-merge hook that ran out of time has not kept the branch from moving.
            return new Git.Result(1, "", Failures.describe(e));
        }
    }

    private static Git.Result fastForward(Git git, String to) {
        return git.attempt(
                "merge",
                "--quiet",
                "--ff-only",
                "--no-autostash",
                "--no-overwrite-ignore",
                "--no-verify-signatures",
                "--no-squash",
                to);
    }

    /** Finishes or undoes a move that was begun, and says why if it can't yet. */
    Optional<String> settle() {
        List<String> entry = TextFiles.read(journal).orElse("").lines().toList();
        if (entry.size() != 3) {
            return Optional.empty();
        }
        String todos = entry.get(2);
        try {
            boolean moved = repository
                    .resolve(entry.get(1))
                    .filter(to -> repository.contains(repo.tip(), to))
                    .isPresent();
            if (Checkout.away(repository, repo.target()).isPresent()) {
                return Optional.empty();
            }
            if (moved) {
                merge(
                        todos,
                        repository.tree(entry.get(0)).text(todos).content(),
                        repository.tree(entry.get(1)).text(todos).content());
                Folders.delete(journal);
            } else if (!unstaged) {
                // The journal stays: a git that a killed engine started may yet go through.
                repository
                        .tree(repo.tip())
                        .entry(todos)
                        .ifPresent(own -> repository.git().run("update-index", "--cacheinfo", own.cacheInfo(todos)));
                unstaged = true;
            }
            return Optional.empty();
        } catch (BadInput | GitFailure | UncheckedIOException e) {
            return Optional.of("The last landing has yet to reach " + todos + ": " + Failures.describe(e));
        }
    }

    private void merge(String todos, String before, String after) {
        // An editor that is saving leaves the file missing or empty for a moment.
        for (int tries = 0;
                tries < 20
                        && !before.isBlank()
                        && TextFiles.read(file(todos)).orElse("").isEmpty();
                tries++) {
            Threads.pause(Duration.ofMillis(25));
        }
        TextFiles.edit(file(todos), saved -> {
            if (saved.isEmpty() && !before.isBlank()) {
                throw new BadInput("it is missing or empty.");
            }
            return saved.equals(before) ? after : BacklogMerge.merge(before, saved, after);
        });
    }

    private Path file(String path) {
        return repository.place().top().resolve(path);
    }
}
