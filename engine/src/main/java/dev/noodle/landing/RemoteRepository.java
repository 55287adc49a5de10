package dev.noodle.landing;

import dev.noodle.checkout.Checkout;
import dev.noodle.checkout.FastForward;
import dev.noodle.config.OwnFiles;
import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.orders.BranchContents;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.repo.BranchBase;
import dev.noodle.repo.BranchDiff;
import dev.noodle.repo.OrderBranchHistory;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.TreeMerge;
import dev.noodle.workspace.PendingMerges;
import dev.noodle.workspace.Workspaces;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The git side of landing by pull request. It pushes order branches only, and calls block on the network. */
public final class RemoteRepository {

    private final ProjectRepo repo;
    private final Repository repository;
    private final Checkout checkout;
    private final MergeQueue queue;
    private final Workspaces workspaces;

    /** What must happen before the remote has an order's work. */
    public sealed interface Next {}

    public record Push(String commit) implements Next {}

    public record UpToDate() implements Next {}

    /** The order has to hear this first. */
    public record Tell(Event event) implements Next {}

    public RemoteRepository(ProjectRepo repo, Checkout checkout, MergeQueue queue) {
        this.queue = queue;
        this.repo = repo;
        this.checkout = checkout;
        repository = repo.repository();
        workspaces = new Workspaces(repo);
    }

    public void fetchTarget() {
        GitRemote remote = GitRemote.of(repo);
        remote.fetch(remote.refspec(repo.baseBranch()));
    }

    /** With {@code git.base}, brings what was fetched into Noodle's own branch. Gives a warning, if there is one. */
    public Optional<String> followBase() {
        if (!repo.apart()) {
            return Optional.empty();
        }
        BaseBranch base = new BaseBranch(repo);
        Optional<String> obstacle = repository.contains(repo.tip(), repo.remoteTip())
                ? Optional.empty()
                : inQueue(BaseBranch.FOLLOWING, (onto, gateRuns) -> base.follow(onto));
        return obstacle.map(why -> repo.target() + " is behind " + repo.baseBranch()
                        + ", so new work starts from older code. " + why)
                .or(() -> base.strayCode(repo.tip()));
    }

    /** Waits until the candidate is on the target, or says why it is not. */
    private Optional<String> inQueue(String name, Candidate candidate) {
        return checkout.commitHandEdits().or(() -> {
            Event event = queue.submit(name, candidate).join();
            if (event instanceof Event.Obstructed obstructed) {
                return Optional.of(obstructed.reason());
            }
            return event instanceof Event.Landed
                    ? Optional.empty()
                    : Optional.of(event instanceof Event.Stalled stalled ? stalled.reason() : "The loop is stopping.");
        });
    }

    /** The branch that pull requests go to. */
    public String base() {
        return repo.baseBranch();
    }

    /** The name of the order's branch on the remote. */
    public String branch(Order order) {
        return repo.pullBranch(order);
    }

    /** The tip of the order's branch on the remote, fetched. */
    public Optional<String> head(Order order) {
        Optional<String> head = GitRemote.of(repo).tip(branch(order));
        head.ifPresent(commit -> obtain(commit, "refs/heads/" + branch(order)));
        return head;
    }

    /** Fetches the remote's ref, unless the commit is here already. */
    public void obtain(String commit, String ref) {
        if (repository.resolve(commit).isEmpty()) {
            GitRemote.of(repo).fetch(ref);
        }
    }

    /** Whether the commit holds another order of the same id, as it does when a todo is worked a second time. */
    public boolean isOfNamesake(String commit, Order order) {
        return !repo.apart()
                && repo.layout()
                        .recorded(repository.tree(commit), order.id())
                        .map(other -> !other.sameAs(order))
                        .orElseGet(() -> !sharesWork(commit, order));
    }

    /** For a branch from which somebody has removed the protocol. */
    private boolean sharesWork(String commit, Order order) {
        return repository
                .tip(order.assignment().branch())
                .flatMap(tip -> repository.mergeBase(tip, commit))
                .flatMap(shared -> repo.layout().recorded(repository.tree(shared), order.id()))
                .filter(order::sameAs)
                .isPresent();
    }

    /**
     * Gets the branch ready to be pushed. Like all work in an order's worktree, it takes that order's turn.
     *
     * @param theirs the tip of this order's branch on the remote
     */
    public Next prepare(Order order, @Nullable String theirs) {
        workspaces.record(order);
        if (!repo.apart()) {
            dropTicks(order);
        }
        String tip = repo.tip(order);
        BranchContents work = new BranchDiff(repo, order, tip).work();
        if (!work.patch().equals(order.work().patch())) {
            return new Tell(new Event.Interrupted(work));
        }
        if (repo.apart()) {
            return prepareCopy(order, tip, theirs);
        }
        if (repository
                .mergeBase(repo.tip(), tip)
                .filter(shared -> !repository.contains(repo.remoteTip(), shared))
                .isPresent()) {
            return new Tell(new Event.Obstructed("Its branch holds commits of your " + repo.target()
                    + " that the remote lacks, so it is not pushed. Push those, or take them off "
                    + order.assignment().branch() + "."));
        }
        if (theirs == null) {
            return new Push(tip);
        }
        if (repo.branches().within(theirs, tip)) {
            return new UpToDate();
        }
        return repository.contains(tip, theirs)
                ? new Push(tip)
                : mergeIn(order, theirs, "what was pushed to its branch");
    }

    private Next prepareCopy(Order order, String tip, @Nullable String theirs) {
        Optional<String> warning = followBase();
        if (theirs != null && !repository.contains(tip, theirs)) {
            return mergeIn(order, theirs, "what was pushed to its branch");
        }
        PullCopy copy = new PullCopy(repo, order, tip);
        if (new BaseBranch(repo).strayCode(copy.fork()).isPresent() || BranchBase.outrun(repo, order, tip)) {
            return warning.isPresent() || repository.contains(tip, repo.base(order))
                    ? new Tell(new Event.Obstructed(warning.orElse(
                            "Its branch has commits of " + base() + " that " + repo.target() + " lacks.")))
                    : mergeIn(order, repo.base(order), base());
        }
        String commit = copy.commit(theirs, workspaces.worktree(order));
        return commit.equals(theirs) ? new UpToDate() : new Push(commit);
    }

    /** For a pull request that conflicts with its base. It takes the order's turn, too. */
    public Next catchUp(Order order) {
        if (repository.contains(repo.tip(order), repo.remoteTip())) {
            return new UpToDate();
        }
        return followBase()
                .<Next>map(why -> new Tell(new Event.Obstructed(why)))
                .orElseGet(() -> mergeIn(order, repo.base(order), base()));
    }

    /** Gives {@link UpToDate} only if the pull request's head is the work that passed the gates. It takes the order's turn. */
    public Next confirm(Order order, String head) {
        return repository.contains(repo.tip(order), head)
                ? prepare(order, head)
                : mergeIn(order, head, "what was pushed to its branch");
    }

    /** The tip of the branch that pull requests go to, as last fetched. */
    public String baseTip() {
        return repo.remoteTip();
    }

    /** The fingerprint of the changes that a commit of the order's pull request makes, if that commit is here. */
    public Optional<String> patch(Order order, String commit) {
        return repository
                .resolve(commit)
                .map(found -> new BranchDiff(repo, order, found).work().patch());
    }

    /** A clean merge goes through the gates again, and a conflict goes to an agent. */
    private Next mergeIn(Order order, String commit, String name) {
        if (PendingMerges.mergeClean(repo, order, workspaces.tidy(order), List.of(commit))
                .isEmpty()) {
            return new Tell(new Event.Interrupted(new BranchDiff(repo, order, repo.tip(order)).work()));
        }
        List<String> conflicts =
                PendingMerges.merge(repo, order, repo.tip(order), commit).conflicts();

        return new Tell(new Event.LandingSetback(
                "It conflicts with " + name + " in " + repo.layout().listed(conflicts) + ".",
                "",
                commit,
                conflicts,
                true));
    }

    /** An agent's tick completes nothing, and once it is on the remote it would pass for a person's. */
    private void dropTicks(Order order) {
        String tip = repo.tip(order);
        Tree tree = repository.tree(tip);
        Tree unticked = repository
                .mergeBase(repo.remoteTip(), tip)
                .map(base -> repo.with(tree, TreeMerge.withoutTicks(repo, repository.tree(base), tree)))
                .orElse(tree);
        if (!unticked.id().equals(tree.id())) {
            String commit = repository.commitTree(
                    unticked, List.of(tip), OrderBranchHistory.ENGINE + "leave ticks to the landing\n");
            workspaces.worktree(order).git().resetTo(commit);
        }
    }

    /** {@code replaced} is a tip whose pull request has been merged. Nothing else is ever overwritten. */
    public void push(Order order, String commit, @Nullable String replaced) {
        GitRemote.of(repo).push(commit, branch(order), replaced);
    }

    /** Whether the order finishes an imported plan with boxes to tick that only a pull request can reach. */
    public boolean ticksBase(Order order) {
        Tree fork = repository.tree(BranchBase.of(repo, order, repo.tip(order)).base());
        return !new PlanEdits(repo, order).forPullRequest(fork, fork).id().equals(fork.id());
    }

    /** Whether the order's landing ticks its todo. */
    public boolean completesTodo(Order order) {
        return new PlanEdits(repo, order).completesTodo();
    }

    /** Those of the order's changed files that its pull request shows. */
    public List<String> files(Order order) {
        OwnFiles own = OwnFiles.of(repo.config());
        return order.work().files().stream()
                .filter(file -> !repo.apart() || !own.has(file))
                .toList();
    }

    /** One of the order's protocol files, as its branch has it. */
    public String protocol(Order order, String name) {
        return repository
                .tree(repo.tip(order))
                .text(repo.layout().protocol(order.id()) + "/" + name)
                .content();
    }

    /**
     * Brings a merged pull request into the checkout, with the order's tick and changelog line, or says why not yet.
     *
     * @param merge the commit that the merge made on the remote
     */
    public Optional<String> land(Order order, String head, String merge, Lander.Listener listener) {
        String remote = repo.remoteTip();
        if (repository
                .resolve(merge)
                .filter(commit -> repository.contains(remote, commit))
                .isEmpty()) {
            return Optional.of("The remote's " + base() + " does not have it yet.");
        }
        if (repo.apart()) {
            return inQueue(
                    order.id() + ".merged",
                    (onto, gateRuns) -> new LandingCommit(repo, order, new BaseBranch(repo).followed(onto))
                            .afterMergeApart(head, merge));
        }
        checkout.awaitHook();
        return checkout.locked(() -> {
            Optional<String> obstacle = checkout.commitHandEdits().or(() -> advance(order, remote, head));
            if (obstacle.isEmpty()) {
                listener.answered(List.of(new Lander.Answer(order.id(), new Event.Landed(repo.tip()))), true);
            }
            return obstacle;
        });
    }

    private Optional<String> advance(Order order, String remote, String head) {
        String onto = repo.tip();
        Candidate.Result result = new LandingCommit(repo, order, onto).afterMerge(remote, head);
        if (result instanceof Candidate.Declined declined) {
            return Optional.of(((Event.Obstructed) declined.event()).reason());
        }
        FastForward.Outcome outcome = checkout.advance(onto, ((Candidate.Built) result).commit());
        return outcome instanceof FastForward.Advanced
                ? Optional.empty()
                : Optional.of(
                        outcome instanceof FastForward.Refused refused
                                ? refused.obstacle()
                                : "Your checkout has just moved.");
    }
}
