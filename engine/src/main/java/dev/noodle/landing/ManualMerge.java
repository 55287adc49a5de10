package dev.noodle.landing;

import static java.util.stream.Collectors.joining;

import dev.noodle.checkout.Checkout;
import dev.noodle.checkout.FastForward;
import dev.noodle.files.BadInput;
import dev.noodle.git.Git;
import dev.noodle.git.Repository;
import dev.noodle.git.WorkingState;
import dev.noodle.git.Worktree;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.TreeMerge;
import dev.noodle.repo.WorktreeShell;
import dev.noodle.workspace.Gates;
import dev.noodle.workspace.TempWorktree;
import dev.noodle.workspace.UserWorktrees;
import dev.noodle.workspace.WorktreeSaver;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Brings a user worktree's commits into the user's checkout, or into the worktree of the session that made it. */
public final class ManualMerge {
    private static final int MAX_TRIES = 3;

    private final ProjectRepo repo;
    private final Repository repository;
    private final UserWorktrees worktrees;
    private final String name;
    private final Worktree worktree;

    /** What came of it, in words for a person. If it is not {@code ok}, nothing has changed. */
    public record Outcome(boolean ok, String message) {}

    public ManualMerge(ProjectRepo repo, UserWorktrees worktrees, String name) {
        this.repo = repo;
        this.worktrees = worktrees;
        this.name = name;
        repository = repo.repository();
        worktree = worktrees.require(name);
    }

    /** The gates run later, on the order's branch. {@code caller} is the folder in which the command was typed. */
    public Outcome intoSession(Worktree own, Path caller) {
        if (own.path().equals(worktree.path())) {
            return new Outcome(
                    true,
                    "There is nothing to do: the engine lands this worktree once its order's last stage is through.");
        }
        String head = committedHead();
        String tip = own.state().head();
        if (!repository.contains(tip, head)) {
            TreeMerge.Result merge = TreeMerge.within(repo, tip, head);
            if (!WorktreeSaver.adopt(repo, own, tip, head, merge)) {
                return conflict(merge, "Run git merge " + name + " in your own worktree, and resolve them there.");
            }
        }
        return merged("the order's branch", own.state().head(), caller);
    }

    /** Merges away from the checkout, runs the gates on the result, and only then fast-forwards the checkout. */
    public Outcome intoCheckout(String branch, Path caller, Consumer<String> progress) {
        String head = committedHead();
        if (repository.tip(branch).isEmpty()) {
            throw new BadInput("There is no branch " + branch + ".");
        }
        String passed = "";
        for (int tries = 0; tries < MAX_TRIES; tries++) {
            requireCheckedOut(branch);
            String tip = repository.requireTip(branch);
            if (repository.contains(tip, head)) {
                return merged(branch, tip, caller);
            }
            TreeMerge.Result merge = TreeMerge.byPerson(repo, tip, head);
            if (!merge.conflicts().isEmpty()) {
                return conflict(merge, "Run git merge " + branch + " in that worktree, resolve them, and try again.");
            }
            String commit = repository.contains(head, tip)
                            && merge.tree().id().equals(repository.tree(head).id())
                    ? head
                    : repository.commitTree(merge.tree(), List.of(tip, head), "Merge " + name + "\n");
            String code = merge.tree().idWithout(repo.layout().bookkeeping());
            Optional<String> failure = code.equals(passed) ? Optional.empty() : gate(commit, code, progress);
            if (failure.isPresent()) {
                return new Outcome(false, failure.get());
            }
            passed = code;
            requireCheckedOut(branch);
            Git.Result moved = FastForward.move(repo, branch, tip, commit, Set.of());
            if (repository.contains(repository.requireTip(branch), commit)) {
                return merged(branch, commit, caller);
            }
            if (repository.requireTip(branch).equals(tip)) {
                return new Outcome(false, "Nothing was merged. Git would not update your checkout: " + moved.words());
            }
        }
        return new Outcome(
                false, "Nothing was merged, because " + branch + " moved each time that the gates ran. Try again.");
    }

    private String committedHead() {
        worktrees.owner(name).ifPresent(order -> {
            throw new BadInput(name + " belongs to an order, which only the engine lands. See: noodle status");
        });
        WorkingState state = worktree.state();
        if (!state.clean() || state.head().isEmpty() || worktree.merging() || worktree.rebasing()) {
            throw new BadInput(name + " has uncommitted changes. Commit them there, then merge.");
        }
        return state.head();
    }

    private void requireCheckedOut(String branch) {
        if (Checkout.away(repository, branch).isPresent()) {
            throw new BadInput(
                    "Nothing was merged. Your checkout must be on " + branch + ", with no merge or rebase under way.");
        }
    }

    private Optional<String> gate(String commit, String code, Consumer<String> progress) {
        Map<String, String> gates = repo.config().gates();
        if (gates.isEmpty()) {
            return Optional.empty();
        }
        progress.accept("Running the gates on the merged tree: " + String.join(", ", gates.keySet()));
        try (TempWorktree scratch = TempWorktree.at(repo, commit)) {
            return Gates.run(repo, scratch.worktree(), gates, new Gates.Tested(name, commit, code, true)).stream()
                    .filter(run -> !run.passed())
                    .findFirst()
                    .map(run -> "Nothing was merged. The gate " + run.name() + " failed with exit code "
                            + run.exitCode() + " on the merged tree.\n$ " + run.command() + "\n"
                            + run.output().stripTrailing());
        } catch (WorktreeShell.Cancelled e) {
            return Optional.of("Nothing was merged, because the gates were stopped.");
        }
    }

    private Outcome conflict(TreeMerge.Result merge, String cure) {
        return new Outcome(
                false,
                "Nothing was merged. There are conflicts in "
                        + merge.conflicts().stream()
                                .limit(20)
                                .map(repo.layout()::fromProject)
                                .collect(joining(", ")) + ". " + cure);
    }

    /** Someone may have gone on working there while the gates ran. */
    private Outcome merged(String into, String commit, Path caller) {
        Optional<String> kept = Optional.of("you are in it")
                .filter(reason -> caller.startsWith(worktree.path()))
                .or(() -> worktrees.unlanded(name, worktree, List.of(commit)))
                .or(() -> worktrees.removeIfSafe(name, worktree));
        return new Outcome(
                true,
                name + " is merged into " + into + ". "
                        + kept.map(reason -> "Its worktree is kept: " + reason + ".")
                                .orElse("Its worktree and branch are removed."));
    }
}
