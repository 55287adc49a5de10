package dev.noodle.checkout;

import dev.noodle.brain.todos.BacklogMerge;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Folders;
import dev.noodle.files.Hashes;
import dev.noodle.files.TextFiles;
import dev.noodle.files.Threads;
import dev.noodle.git.Git;
import dev.noodle.git.GitFailure;
import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.repo.ProjectRepo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Moves the user's checkout to a later commit. Git refuses if a file of theirs is in the way, but it would overwrite
 * one that is saved between its check and its write. The backlog is being typed in all the time, so git is kept off
 * that file: its new version is staged first, and merged into whatever the file holds afterwards.
 */
public final class FastForward {
    /** How long a move waits for its hook while it keeps everybody else from the checkout. */
    private static final Duration HOOK_PATIENCE = Duration.ofSeconds(1);
    /** For so long, a git that a killed engine started may yet make its move. */
    private static final Duration ORPHAN_PATIENCE = Duration.ofMinutes(1);

    private final ProjectRepo repo;
    private final Repository repository;
    /** In the git folder, because deleting {@code .noodle} must lose nothing. */
    private final Path journal;

    private boolean unstaged;
    /** The last move's git, which runs on after the move for as long as the user's post-merge hook does. */
    private volatile CompletableFuture<Git.Result> merging =
            CompletableFuture.completedFuture(new Git.Result(0, "", ""));

    private volatile boolean slow;

    public sealed interface Outcome {}

    public record Advanced() implements Outcome {}

    /** The target is no longer where the commit was built on. */
    public record Moved() implements Outcome {}

    public record Refused(String obstacle) implements Outcome {}

    FastForward(ProjectRepo repo) {
        this.repo = repo;
        repository = repo.repository();
        journal = repository
                .place()
                .gitDir()
                .resolve("noodle-landing-"
                        + Hashes.sha256(repository.place().prefix()).substring(0, 8));
    }

    Optional<String> slowHook() {
        return slow && !merging.isDone()
                ? Optional.of(
                        "Your post-merge hook is still running after the last landing. Nothing else lands until it ends.")
                : Optional.empty();
    }

    void awaitHook() {
        merging.join();
    }

    Outcome advance(String from, String to) {
        return from.equals(to)
                ? new Advanced()
                : slowHook().<Outcome>map(Refused::new).orElseGet(() -> alone(() -> journaled(from, to)));
    }

    /** {@code noodle worktree merge} moves the checkout from another process, and shares the journal. */
    private <T> T alone(Supplier<T> action) {
        try (FileChannel lock = FileChannel.open(
                journal.resolveSibling(journal.getFileName() + ".guard"),
                StandardOpenOption.CREATE,
                StandardOpenOption.WRITE)) {
            lock.lock();
            return action.get();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Outcome journaled(String from, String to) {
        if (!repo.tip().equals(from)) {
            return new Moved();
        }
        Git git = repository.git();
        String todos = repo.layout().todos();
        Optional<Tree.Entry> before = repository.tree(from).entry(todos);
        Optional<Tree.Entry> after = repository.tree(to).entry(todos);
        Git.Result result = new Git.Result(0, "", "");
        Set<String> staged = Set.of();
        unstaged = false;
        if (before.isPresent() && after.isPresent() && !before.equals(after)) {
            if (AtomicFiles.readOnly(file(todos))) {
                return new Refused(repo.config().brain().todos() + " is read-only. Work lands once it can be written.");
            }
            AtomicFiles.write(journal, from + "\n" + to + "\n" + todos);
            staged = Set.of(todos);
            result = git.attempt("update-index", "--cacheinfo", after.get().cacheInfo(todos));
        } else {
            AtomicFiles.write(journal, from + "\n" + to);
        }
        if (result.ok()) {
            result = move(from, to, staged);
        }
        // What could not be settled now is tried again before the checkout is next read.
        boolean settled = finishMove().isEmpty();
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
    private Git.Result move(String from, String to, Set<String> staged) {
        try {
            Optional<String> obstacle =
                    Obstacles.deletion(repo, from, to).or(() -> Obstacles.heldLock(repository, repo.target()));
            if (obstacle.isPresent()) {
                return new Git.Result(1, "", obstacle.get());
            }
            slow = false;
            merging = CompletableFuture.supplyAsync(() -> fastForward(to), task -> Threads.start("fast-forward", task));
            while (merging.copy()
                            .completeOnTimeout(null, HOOK_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                            .join()
                    == null) {
                if (repository.contains(repo.tip(), to)) {
                    slow = true;
                    return new Git.Result(0, "", "");
                }
            }
            if (!merging.join().ok()) {
                FastForwardUndo.undo(repository, repo.target(), from, to, staged);
            }
            return merging.join();
        } catch (GitFailure e) {
            return new Git.Result(1, "", repo.diagnostics().record(e));
        }
    }

    private Git.Result fastForward(String to) {
        try {
            // Only the reflog has a landing once a rebase has dropped it.
            return repository
                    .git()
                    .setting("core.logAllRefUpdates", "true")
                    .attempt(
                            "merge",
                            "--quiet",
                            "--ff-only",
                            "--no-autostash",
                            "--no-overwrite-ignore",
                            "--no-verify-signatures",
                            "--no-squash",
                            to);
        } catch (RuntimeException e) {
            return new Git.Result(1, "", repo.diagnostics().record(e));
        }
    }

    /** Finishes or undoes a move that was begun, and says why if it can't yet. */
    Optional<String> settle() {
        return Files.exists(journal) ? alone(this::finishMove) : Optional.empty();
    }

    private Optional<String> finishMove() {
        List<String> entry = TextFiles.read(journal).orElse("").lines().toList();
        if (entry.size() < 2) {
            return Optional.empty();
        }
        String from = entry.get(0);
        String to = entry.get(1);
        Set<String> staged = Set.copyOf(entry.subList(2, entry.size()));
        try {
            boolean moved = repository.resolve(to).isPresent() && repository.contains(repo.tip(), to);
            if (Checkout.away(repository, repo.target()).isPresent()) {
                return Optional.empty();
            }
            if (moved) {
                staged.forEach(todos -> merge(
                        todos,
                        repository.tree(from).text(todos).content(),
                        repository.tree(to).text(todos).content()));
                Folders.delete(journal);
            } else {
                takeBack(from, to, staged);
            }
            return Optional.empty();
        } catch (BadInput | GitFailure | UncheckedIOException e) {
            return Optional.of("The last landing has yet to reach "
                    + repo.layout().todos() + ": " + repo.diagnostics().record(e));
        }
    }

    /** A git that a killed engine started may yet go through, or fail halfway, so the journal stays for a while. */
    private void takeBack(String from, String to, Set<String> staged) {
        boolean over = repo.clock().millis() - journal.toFile().lastModified() > ORPHAN_PATIENCE.toMillis()
                && Obstacles.lock(repository, repo.target()).isEmpty();
        if (over || !repo.tip().equals(from)) {
            try {
                FastForwardUndo.undo(repository, repo.target(), from, to, staged);
            } catch (GitFailure e) {
                // The person has edited one of its files since, and the next landing names what is in its way.
                repo.diagnostics().record(e);
            }
        }
        if (!unstaged) {
            staged.forEach(todos -> repository
                    .tree(repo.tip())
                    .entry(todos)
                    .ifPresent(own -> repository.git().run("update-index", "--cacheinfo", own.cacheInfo(todos))));
            unstaged = true;
        }
        if (over) {
            Folders.delete(journal);
        }
    }

    private void merge(String todos, String before, String after) {
        // An editor that is saving leaves the file missing or empty for a moment.
        Threads.await(
                Duration.ofMillis(500),
                Duration.ofMillis(25),
                () -> before.isBlank()
                        || !TextFiles.read(file(todos)).orElse("").isEmpty());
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
