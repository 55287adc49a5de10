package dev.noodle.landing;

import dev.noodle.files.Folders;
import dev.noodle.git.Worktree;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A throw-away worktree on no branch, for a command that runs beside the loop. */
public final class Scratch implements AutoCloseable {
    private static final String PREFIX = ".scratch-";

    private final Site site;
    private final Worktree worktree;
    private final String start;

    private Scratch(Site site, Worktree worktree, String start) {
        this.site = site;
        this.worktree = worktree;
        this.start = start;
    }

    /** A process has one at a time, always at the same path, which therefore says nothing of what it is for. */
    public static Scratch at(Site site, String commit) {
        sweep(site);
        Folders.createIgnored(site.project().runtimeDir());
        String name = PREFIX + ProcessHandle.current().pid();
        Scratch scratch = new Scratch(site, site.worktrees().create(name, null, commit), commit);
        try {
            Furnishing.furnish(site, scratch.worktree);
            return scratch;
        } catch (RuntimeException e) {
            scratch.close();
            throw e;
        }
    }

    /** Removes those that killed commands left. */
    static void sweep(Site site) {
        for (Path path : Folders.list(site.project().worktreesDir())) {
            String name = path.getFileName().toString();
            if (name.matches(Pattern.quote(PREFIX) + "\\d{1,18}")
                    && ProcessHandle.of(Long.parseLong(name.substring(PREFIX.length())))
                            .isEmpty()) {
                site.worktrees().find(name).ifPresent(site.worktrees()::remove);
            }
        }
    }

    public Worktree worktree() {
        return worktree;
    }

    /** All that was changed in it, committed or not, as a patch. */
    public String changes() {
        worktree.unlock(null);
        return Diffs.patch(site.repository(), start, worktree.snapshot(), "--");
    }

    @Override
    public void close() {
        site.worktrees().remove(worktree);
    }
}
