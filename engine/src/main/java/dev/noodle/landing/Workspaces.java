package dev.noodle.landing;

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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** An order's worktrees, from the first session to their removal. One thread at a time may work on one order. */
public final class Workspaces {
    static final String RECORD = "chore(noodle): record ";

    private final Site site;

    /**
     * A worktree that is ready for a session.
     *
     * @param conflicts files with conflict markers for the agent to resolve
     */
    public record Prepared(Worktree worktree, List<String> conflicts) {}

    public Workspaces(Site site) {
        this.site = site;
    }

    public Prepared prepare(Order order, int index) {
        Stage stage = order.stages().get(index);
        Worktree own = open(order);
        Worktree worktree = stage.side() ? open(order.workspace(index), () -> tip(order)) : own;
        Furnishing.furnish(site, worktree);
        List<String> conflicts = new ArrayList<>();
        if (!stage.side() && !stage.task().readOnly()) {
            conflicts.addAll(PendingMerges.replay(site, order, own));
            conflicts.addAll(
                    order.work().conflicted().isEmpty()
                            ? List.of()
                            : new Inspection(site, order, tip(order))
                                    .stillMarked(order.work().conflicted()));
            PendingMerges.mergeClean(site, order, own, order.work().unmerged()).stream()
                    .findFirst()
                    .ifPresent(ref -> conflicts.addAll(PendingMerges.begin(site, order, own, ref)));
        }
        String branch = Assignment.BRANCH_PREFIX + order.workspace(index);
        if (stage.task().readOnly()) {
            ReadOnlyStage.begin(worktree, site.repository().requireTip(branch));
        } else {
            UncheckedWork.restage(site, worktree, branch);
        }
        return new Prepared(
                worktree,
                conflicts.stream().distinct().map(site.layout()::fromProject).toList());
    }

    /** The order's own worktree, with all in it committed and the protocol up to date. */
    private Worktree open(Order order) {
        Repository repository = site.repository();
        String branch = order.assignment().branch();
        if (repository.tip(branch).isEmpty()
                && site.worktrees().find(order.id()).isEmpty()) {
            // If someone has deleted the branch, its commits are still there to go on from.
            Optional<String> last = repository.resolve(order.work().head());
            String start = last.orElseGet(() -> site.base(order));
            String first = repository.commitTree(
                    site.withProtocol(repository.tree(start), order.basedOn(start)),
                    List.of(start),
                    last.isPresent() ? RECORD + order.id() + "\n" : Fork.message(RECORD + order.id(), start));
            return site.worktrees().create(order.id(), branch, first);
        }
        Worktree worktree = tidy(order);
        writeProtocol(order, worktree);
        return worktree;
    }

    private Worktree open(String name, Supplier<String> start) {
        String branch = Assignment.BRANCH_PREFIX + name;
        return site.worktrees()
                .find(name)
                .orElseGet(() -> site.worktrees()
                        .create(name, branch, site.repository().tip(branch).orElseGet(start)));
    }

    /** Saves what a person, or a session that was cut off, left in the order's worktree. */
    Worktree tidy(Order order) {
        Worktree worktree = worktree(order);
        Leftovers.save(site, worktree, order.assignment().branch(), false);
        ReadOnlyStage.undo(site, order, worktree, order.assignment().branch(), true);
        return worktree;
    }

    /** The worktree of a group's stage, made again if only its branch is left. */
    Optional<Worktree> side(String name) {
        return site.worktrees()
                .find(name)
                .or(() -> site.repository().tip(Assignment.BRANCH_PREFIX + name).map(tip -> open(name, () -> tip)));
    }

    Worktree worktree(Order order) {
        return open(
                order.id(), () -> site.repository().resolve(order.work().head()).orElseGet(() -> site.base(order)));
    }

    private String tip(Order order) {
        return site.repository().requireTip(order.assignment().branch());
    }

    /** Commits all that is in the order's worktree, and its protocol as it now stands. */
    public void record(Order order) {
        if (exists(order)) {
            writeProtocol(order, tidy(order));
        }
    }

    boolean exists(Order order) {
        return site.repository().tip(order.assignment().branch()).isPresent()
                || site.worktrees().find(order.id()).isPresent();
    }

    /** The commit is made away from the worktree, so that ignore rules and a sparse checkout have no say in it. */
    private void writeProtocol(Order order, Worktree worktree) {
        Repository repository = site.repository();
        String tip = tip(order);
        Tree before = repository.tree(tip);
        Tree after = site.withProtocol(before, order);
        if (!after.id().equals(before.id())) {
            String commit = repository.commitTree(after, List.of(tip), RECORD + order.id() + "\n");
            worktree.git().withoutHooks().run("reset", "--quiet", "--hard", commit);
        }
    }

    /** Runs the gates on the order's branch. */
    public Event gate(Order order) {
        Worktree worktree = tidy(order);
        Furnishing.furnish(site, worktree);
        Work work = new Inspection(site, order, tip(order)).work();
        Map<String, String> gates = site.config().gates();
        List<History.GateRun> runs = Leftovers.checking(
                site,
                worktree,
                order.assignment().branch(),
                () -> Gates.run(site, worktree, gates, new Gates.Tested(order.id(), work.head(), work.code(), false)));
        if (!tip(order).equals(work.head())) {
            // Counted as a stall, or a gate that commits each time would be run for ever.
            return new Event.Stalled(
                    "A commit was made on its branch while the gates ran, so they must run again. A gate should not commit.");
        }
        return new Event.GatesEnded(Policy.seal(work.code(), gates), runs, work);
    }

    /** Takes in what a session left, and says what the order should know of it. */
    public Harvest harvest(Order order, int index, boolean succeeded) {
        return new Harvester(site, this, order, index).harvest(succeeded);
    }

    /** Removes the worktrees and branches of an order that has landed, and says what had to be kept. */
    public List<String> release(Order order) {
        Cleanup cleanup = new Cleanup(site);
        List<String> kept = new ArrayList<>();
        boolean empty = order.ending() != null && order.ending().kind() == Ending.Kind.EMPTY;
        String safe = empty ? order.work().head() : site.tip();
        if (order.stages().stream().map(Stage::group).distinct().count()
                < order.stages().size()) {
            site.repository().refs("refs/heads/" + Assignment.BRANCH_PREFIX).keySet().stream()
                    .filter(name -> name.startsWith(order.id() + "."))
                    .forEach(name -> cleanup.remove(name, safe).ifPresent(kept::add));
        }
        cleanup.remove(order.id(), safe)
                .flatMap(reason -> keepReplayed(order)
                        ? cleanup.remove(order.id(), order.work().head())
                        : Optional.of(reason))
                .ifPresent(kept::add);
        return kept;
    }

    /** Work that was replayed on a rewritten target landed as another commit, so its own ones get a ref. */
    private boolean keepReplayed(Order order) {
        Optional<String> head = site.repository()
                .resolve(order.work().head())
                .filter(commit -> Fork.of(site, order, commit).dropped());
        head.ifPresent(commit -> Leftovers.keep(site, order.assignment().branch(), commit));
        return head.isPresent();
    }
}
