package dev.noodle.landing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import dev.noodle.git.Git;
import dev.noodle.git.Repository;
import dev.noodle.git.WorkingState;
import dev.noodle.git.Worktree;
import dev.noodle.orders.Assignment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Brings all that was done in a worktree onto its branch: uncommitted files, and commits made elsewhere. */
final class Leftovers {
    private static final String DEBRIS = "noodle-debris";
    private static final String REFUSED = "noodle-refused";
    private static final String SAVE = "chore: save uncommitted work";

    private Leftovers() {}

    /**
     * What saving found.
     *
     * @param unmerged commits that would not merge cleanly, each kept on a ref
     * @param defects what an agent has to put right, each a sentence and then details
     */
    record Saved(String head, List<String> conflicted, List<String> unmerged, List<String> defects) {}

    /** From now until {@link #clearDebris}, whatever appears in the worktree is a command's litter and nobody's work. */
    static void expectOnlyDebris(Worktree worktree) {
        AtomicFiles.write(worktree.gitDir().resolve(DEBRIS), "");
    }

    static void clearDebris(Worktree worktree) {
        Path note = worktree.gitDir().resolve(DEBRIS);
        if (Files.exists(note)) {
            worktree.discardChanges();
            Folders.delete(note);
        }
    }

    /** With {@code hooks}, the project's commit hooks may refuse, and the files then stay as they are. */
    static Saved save(Site site, Worktree worktree, String branch, boolean hooks) {
        worktree.unlock();
        clearDebris(worktree);
        Git git = worktree.git().withoutHooks();
        if (worktree.rebasing()) {
            git.attempt("rebase", "--quit");
        }
        WorkingState state = worktree.state();
        boolean astray = !branch.equals(state.branch());
        if (astray && state.branch() != null && !state.head().isEmpty()) {
            // The branch that it is on may be anyone's.
            git.run("update-ref", "--no-deref", "HEAD", state.head());
        }
        List<String> defects = new ArrayList<>();
        state.paths(WorkingState.Kind.DIRTY_SUBMODULE)
                .forEach(path -> defects.add(
                        "The submodule " + path + " has uncommitted changes.\nCommit them inside it, or undo them."));
        String head = state.head();
        if (hooks) {
            Folders.delete(worktree.gitDir().resolve(REFUSED));
        }
        if (!state.clean() || worktree.merging()) {
            commit(worktree, hooks && !astray).ifPresent(refusal -> {
                defects.add(refusal);
                AtomicFiles.write(worktree.gitDir().resolve(REFUSED), state.head());
            });
            head = git.run("rev-parse", "HEAD");
        }
        List<String> unmerged = new ArrayList<>();
        if (astray) {
            String own = site.repository().tip(branch).orElse(head);
            String stray = keep(site, branch, head);
            git.run("checkout", "-qf", "-B", branch, own);
            unmerged.add(stray);
        }
        unmerged.addAll(otherBranches(site, worktree, branch));
        unmerged.removeIf(ref -> defects.isEmpty() && join(site, worktree, branch, ref));
        return new Saved(
                site.repository().requireTip(branch), state.paths(WorkingState.Kind.UNMERGED), unmerged, defects);
    }

    /**
     * Files that a hook refused have since been committed past it, only to keep them safe. This makes them uncommitted
     * again, so that they land through the hook or not at all, and says whether it did.
     */
    static boolean restageRefused(Site site, Worktree worktree, String tip) {
        Optional<String> before = TextFiles.read(worktree.gitDir().resolve(REFUSED))
                .filter(commit -> site.repository()
                        .firstParents(tip)
                        .filter(later -> later.id().equals(commit)
                                || !(later.message().startsWith(SAVE)
                                        || later.message().startsWith(Workspaces.RECORD)))
                        .findFirst()
                        .filter(first -> first.id().equals(commit))
                        .isPresent());
        before.ifPresent(commit -> worktree.git().withoutHooks().run("reset", "--quiet", "--soft", commit));
        return before.isPresent();
    }

    private static Optional<String> commit(Worktree worktree, boolean hooks) {
        Git git = worktree.git();
        git.run("add", "--all");
        if (!worktree.merging() && git.attempt("diff", "--cached", "--quiet").ok()) {
            return Optional.empty();
        }
        String[] commit = {"commit", "--quiet", "--message", SAVE};
        if (!hooks) {
            git.withoutHooks().run(commit);
            return Optional.empty();
        }
        Git.Result result = git.attempt(commit);
        return result.ok()
                ? Optional.empty()
                : Optional.of("Git refused to commit the files that were left.\n" + result.words());
    }

    /** Puts a commit on a ref of its own, where nothing that happens to branches or worktrees can lose it. */
    static String keep(Site site, String branch, String commit) {
        String ref = "refs/noodle/set-aside/" + branch.substring(Assignment.BRANCH_PREFIX.length()) + "/"
                + commit.substring(0, 12);
        site.repository().git().withoutHooks().run("update-ref", ref, commit);
        return ref;
    }

    /** Branches that were committed to from this worktree, going by its own log of HEAD. */
    private static List<String> otherBranches(Site site, Worktree worktree, String branch) {
        List<String> log = TextFiles.bytes(worktree.gitDir().resolve("logs/HEAD"))
                .map(bytes -> new String(bytes, UTF_8))
                .orElse("")
                .lines()
                .toList();
        if (log.stream().noneMatch(line -> line.contains("\tcheckout: moving from " + branch + " to "))) {
            return List.of();
        }
        Set<String> made = log.stream()
                .filter(line -> line.contains("\tcommit"))
                .map(line -> line.split(" ", 3)[1])
                .collect(Collectors.toSet());
        return site.repository().refs("refs/heads/").entrySet().stream()
                .filter(ref -> made.contains(ref.getValue())
                        && !ref.getKey().startsWith(Assignment.BRANCH_PREFIX)
                        && !ref.getKey().equals(site.target()))
                .map(ref -> "refs/heads/" + ref.getKey())
                .toList();
    }

    /** Merges more of the order's own work into a clean worktree's branch, unless that conflicts. */
    static boolean join(Site site, Worktree worktree, String branch, String ref) {
        Repository repository = site.repository();
        String own = repository.requireTip(branch);
        Optional<String> other = repository.resolve(ref).filter(commit -> !repository.contains(own, commit));
        return other.isEmpty() || adopt(site, worktree, own, other.get(), TreeMerge.within(site, own, other.get()));
    }

    /** Moves the worktree to a merge that was worked out away from it, unless that has conflicts. */
    static boolean adopt(Site site, Worktree worktree, String own, String other, TreeMerge.Result merge) {
        if (!merge.conflicts().isEmpty()) {
            return false;
        }
        Repository repository = site.repository();
        boolean same = repository.contains(other, own)
                && merge.tree().id().equals(repository.tree(other).id());
        String commit = same
                ? other
                : repository.commitTree(merge.tree(), List.of(own, other), "Merge " + other.substring(0, 10) + "\n");
        worktree.git()
                .withoutHooks()
                .run("merge", "--quiet", "--ff-only", "--no-autostash", "--no-verify-signatures", commit);
        return true;
    }
}
