package dev.noodle.workspace;

import dev.noodle.files.Folders;
import dev.noodle.git.Worktree;
import dev.noodle.repo.Diffs;
import dev.noodle.repo.ProjectRepo;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A throw-away worktree on no branch, for a command that runs beside the loop. */
public final class TempWorktree implements AutoCloseable {
    private static final String PREFIX = ".scratch-";

    private final ProjectRepo repo;
    private final Worktree worktree;
    private final String start;

    private TempWorktree(ProjectRepo repo, Worktree worktree, String start) {
        this.repo = repo;
        this.worktree = worktree;
        this.start = start;
    }

    /** A process has one at a time, always at the same path, which therefore says nothing of what it is for. */
    public static TempWorktree at(ProjectRepo repo, String commit) {
        sweep(repo);
        Folders.createIgnored(repo.project().runtimeDir());
        String name = PREFIX + ProcessHandle.current().pid();
        TempWorktree scratch = new TempWorktree(repo, repo.worktrees().create(name, null, commit), commit);
        try {
            WorktreeSetup.furnish(repo, scratch.worktree);
            return scratch;
        } catch (RuntimeException e) {
            scratch.close();
            throw e;
        }
    }

    /** Removes those that killed commands left. */
    static void sweep(ProjectRepo repo) {
        for (Path path : Folders.list(repo.project().worktreesDir())) {
            String name = path.getFileName().toString();
            if (name.matches(Pattern.quote(PREFIX) + "\\d{1,18}")
                    && ProcessHandle.of(Long.parseLong(name.substring(PREFIX.length())))
                            .isEmpty()) {
                repo.worktrees().find(name).ifPresent(repo.worktrees()::remove);
            }
        }
    }

    public Worktree worktree() {
        return worktree;
    }

    /** All that was changed in it, committed or not, as a patch. */
    public String changes() {
        worktree.unlock(null);
        return Diffs.patch(repo.repository(), start, worktree.snapshot(), "--");
    }

    @Override
    public void close() {
        repo.worktrees().remove(worktree);
    }
}
