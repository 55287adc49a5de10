package dev.noodle.workspace;

import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.git.Worktree;
import dev.noodle.orders.Assignment;
import dev.noodle.orders.Ending;
import dev.noodle.orders.Event;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.Policy;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Work;
import dev.noodle.repo.BranchBase;
import dev.noodle.repo.BranchDiff;
import dev.noodle.repo.ProjectRepo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** An order's worktrees, from the first session to their removal. One thread at a time may work on one order. */
public final class Workspaces {
    static final String RECORD = "chore(noodle): record ";

    private final ProjectRepo repo;

    /**
     * A worktree that is ready for a session.
     *
     * @param conflicts files with conflict markers for the agent to resolve
     */
    public record Prepared(Worktree worktree, List<String> conflicts) {}

    public Workspaces(ProjectRepo repo) {
        this.repo = repo;
    }

    public Prepared prepare(Order order, int index) {
        Stage stage = order.stages().get(index);
        Worktree own = open(order);
        Worktree worktree = stage.side() ? open(order.workspace(index), () -> tip(order)) : own;
        WorktreeSetup.furnish(repo, worktree);
        List<String> conflicts = new ArrayList<>();
        if (!stage.side() && !stage.task().readOnly()) {
            conflicts.addAll(PendingMerges.replay(repo, order, own));
            conflicts.addAll(
                    order.work().conflicted().isEmpty()
                            ? List.of()
                            : new BranchDiff(repo, order, tip(order))
                                    .stillMarked(order.work().conflicted()));
            PendingMerges.mergeClean(repo, order, own, order.work().unmerged()).stream()
                    .findFirst()
                    .ifPresent(ref -> conflicts.addAll(PendingMerges.begin(repo, order, own, ref)));
        }
        String branch = Assignment.BRANCH_PREFIX + order.workspace(index);
        if (stage.task().readOnly()) {
            ReadOnlyStage.begin(worktree, repo.repository().requireTip(branch));
        } else {
            HookBypassCommits.restage(repo, worktree, branch);
        }
        return new Prepared(
                worktree,
                conflicts.stream().distinct().map(repo.layout()::fromProject).toList());
    }

    /** The order's own worktree, with all in it committed and the protocol up to date. */
    private Worktree open(Order order) {
        Repository repository = repo.repository();
        String branch = order.assignment().branch();
        if (repository.tip(branch).isEmpty()
                && repo.worktrees().find(order.id()).isEmpty()) {
            // If someone has deleted the branch, its commits are still there to go on from.
            Optional<String> last = repository.resolve(order.work().head());
            String start = last.orElseGet(() -> repo.base(order));
            String first = repository.commitTree(
                    repo.withProtocol(repository.tree(start), order.basedOn(start)),
                    List.of(start),
                    last.isPresent() ? RECORD + order.id() + "\n" : BranchBase.message(RECORD + order.id(), start));
            return repo.worktrees().create(order.id(), branch, first);
        }
        Worktree worktree = tidy(order);
        writeProtocol(order, worktree);
        return worktree;
    }

    private Worktree open(String name, Supplier<String> start) {
        String branch = Assignment.BRANCH_PREFIX + name;
        return repo.worktrees()
                .find(name)
                .orElseGet(() -> repo.worktrees()
                        .create(name, branch, repo.repository().tip(branch).orElseGet(start)));
    }

    /** Saves what a person, or a session that was cut off, left in the order's worktree. */
    public Worktree tidy(Order order) {
        Worktree worktree = worktree(order);
        WorktreeSaver.save(repo, worktree, order.assignment().branch(), false);
        ReadOnlyStage.undo(repo, order, worktree, order.assignment().branch(), true);
        return worktree;
    }

    /** The worktree of a group's stage, made again if only its branch is left. */
    Optional<Worktree> side(String name) {
        return repo.worktrees()
                .find(name)
                .or(() -> repo.repository().tip(Assignment.BRANCH_PREFIX + name).map(tip -> open(name, () -> tip)));
    }

    public Worktree worktree(Order order) {
        return open(
                order.id(), () -> repo.repository().resolve(order.work().head()).orElseGet(() -> repo.base(order)));
    }

    private String tip(Order order) {
        return repo.repository().requireTip(order.assignment().branch());
    }

    /** Commits all that is in the order's worktree, and its protocol as it now stands. */
    public void record(Order order) {
        if (exists(order)) {
            writeProtocol(order, tidy(order));
        }
    }

    boolean exists(Order order) {
        return repo.repository().tip(order.assignment().branch()).isPresent()
                || repo.worktrees().find(order.id()).isPresent();
    }

    /** The commit is made away from the worktree, so that ignore rules and a sparse checkout have no say in it. */
    private void writeProtocol(Order order, Worktree worktree) {
        Repository repository = repo.repository();
        String tip = tip(order);
        Tree before = repository.tree(tip);
        Tree after = repo.withProtocol(before, order);
        if (!after.id().equals(before.id())) {
            String commit = repository.commitTree(after, List.of(tip), RECORD + order.id() + "\n");
            worktree.git().withoutHooks().run("reset", "--quiet", "--hard", commit);
        }
    }

    /** Runs the gates on the order's branch. */
    public Event gate(Order order) {
        Worktree worktree = tidy(order);
        WorktreeSetup.furnish(repo, worktree);
        Work work = new BranchDiff(repo, order, tip(order)).work();
        Map<String, String> gates = repo.config().gates();
        List<History.GateRun> runs = WorktreeSaver.checking(
                repo,
                worktree,
                order.assignment().branch(),
                () -> Gates.run(repo, worktree, gates, new Gates.Tested(order.id(), work.head(), work.code(), false)));
        if (!tip(order).equals(work.head())) {
            // Counted as a stall, or a gate that commits each time would be run for ever.
            return new Event.Stalled(
                    "A commit was made on its branch while the gates ran, so they must run again. A gate should not commit.");
        }
        return new Event.GatesEnded(Policy.gateFingerprint(work.code(), gates), runs, work, List.of());
    }

    /** Takes in what a session left, and says what the order should know of it. */
    public CollectedWork harvest(Order order, int index, boolean succeeded) {
        return new WorkCollector(repo, this, order, index).harvest(succeeded);
    }

    /** Removes the worktrees and branches of an order that has landed, and says what had to be kept. */
    public List<String> release(Order order) {
        Cleanup cleanup = new Cleanup(repo);
        List<String> kept = new ArrayList<>();
        boolean empty = order.ending() != null && order.ending().kind() == Ending.Kind.EMPTY;
        String safe = empty ? order.work().head() : repo.tip();
        if (order.stages().stream().map(Stage::group).distinct().count()
                < order.stages().size()) {
            repo.repository().refs("refs/heads/" + Assignment.BRANCH_PREFIX).keySet().stream()
                    .filter(name -> name.startsWith(order.id() + "."))
                    .forEach(name -> cleanup.remove(order, name, safe).ifPresent(kept::add));
        }
        cleanup.remove(order, order.id(), safe)
                .flatMap(reason -> keepReplayed(order)
                        ? cleanup.remove(order, order.id(), order.work().head())
                        : Optional.of(reason))
                .ifPresent(kept::add);
        return kept;
    }

    /** Work that was replayed on a rewritten target landed as another commit, so its own ones get a ref. */
    private boolean keepReplayed(Order order) {
        Optional<String> head = repo.repository()
                .resolve(order.work().head())
                .filter(commit -> BranchBase.of(repo, order, commit).dropped());
        head.ifPresent(commit -> WorktreeSaver.keep(repo, order.assignment().branch(), commit));
        return head.isPresent();
    }
}
