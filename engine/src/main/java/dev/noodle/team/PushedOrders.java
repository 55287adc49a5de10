package dev.noodle.team;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.landing.GitRemote;
import dev.noodle.landing.SharedTarget;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.repo.BranchBase;
import dev.noodle.repo.BranchDiff;
import dev.noodle.repo.OrderBranchHistory;
import dev.noodle.repo.ProjectRepo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The orders' branches on the remote, from which another clone goes on when it takes their work over. One that is itself
 * a pull request's is neither pushed nor deleted here.
 */
final class PushedOrders {
    private final ProjectRepo repo;
    private final Repository repository;
    private final SharedTarget shared;

    /** What each branch's tip records. */
    private final Map<String, Optional<Order>> records = new HashMap<>();

    /** For each live order, the commit that was last considered for a push, and the work that was accepted then. */
    private final Map<String, String> considered = new HashMap<>();

    record Pushed(Order order, String tip) {}

    PushedOrders(ProjectRepo repo, SharedTarget shared) {
        this.repo = repo;
        this.shared = shared;
        repository = repo.repository();
    }

    /** Those for this target, as last fetched. */
    List<Pushed> all() {
        Map<String, String> tips = repository.refs(GitRemote.of(repo).tracking(OrderBrief.BRANCH_PREFIX));
        records.keySet().retainAll(tips.values());
        List<Pushed> all = new ArrayList<>();
        tips.forEach((id, tip) -> Optional.of(tip)
                .filter(unused -> OrderBrief.ID.matcher(id).matches())
                .flatMap(commit ->
                        records.computeIfAbsent(commit, unused -> repo.layout().recorded(repository.tree(commit), id)))
                .filter(order ->
                        order.id().equals(id) && order.assignment().target().equals(repo.target()))
                .ifPresent(order -> all.add(new Pushed(order, tip))));
        return all;
    }

    /** Pushes the branches of these orders as of their last records. A refusal costs only the means to take them over. */
    void push(List<Order> orders, String remoteTip) {
        for (Order order : orders) {
            String branch = order.assignment().branch();
            repository.tip(branch).stream()
                    .flatMap(tip -> repository
                            .firstParents(tip)
                            .takeWhile(commit -> !BranchBase.setsOut(commit))
                            .limit(100))
                    .filter(commit -> isRecord(commit, order))
                    .map(Repository.Commit::id)
                    .findFirst()
                    .filter(commit ->
                            !repo.pushes(order) && !asItStands(order, commit).equals(considered.get(order.id())))
                    .ifPresent(commit -> {
                        boolean there = repository
                                .resolve(GitRemote.of(repo).tracking(branch))
                                .filter(pushed -> repository.contains(pushed, commit))
                                .isPresent();
                        if (there
                                || !fit(order, commit, remoteTip)
                                || shared.push(commit, branch, null).isEmpty()) {
                            considered.put(order.id(), asItStands(order, commit));
                        }
                    });
        }
    }

    private static String asItStands(Order order, String commit) {
        return commit + " " + order.clearance().accepted();
    }

    private static boolean isRecord(Repository.Commit commit, Order order) {
        return commit.message().strip().equals(OrderBranchHistory.RECORD + order.id());
    }

    /** Secrets, bulk and the like stay in this clone until a person accepts them. The person's own code always does. */
    private boolean fit(Order order, String commit, String remoteTip) {
        BranchDiff diff = new BranchDiff(repo, order, commit);
        return !diff.fork().dropped()
                && (diff.work().guarded().isEmpty()
                        || diff.work().patch().equals(order.clearance().accepted()))
                && !shared.carriesUnpushedCode(commit, remoteTip);
    }

    /** Gives a local branch to the latest order that was pushed for this subject, unless the name is in use. */
    Optional<Order> adopt(ClaimSubject subject, Backlog backlog, Tree remote) {
        return all().stream()
                .filter(pushed -> !landed(pushed.order(), remote)
                        && ClaimSubject.of(pushed.order())
                                .map(own -> own.current(backlog))
                                .equals(Optional.of(subject.current(backlog))))
                .max(Comparator.comparing(pushed -> pushed.order().assignment().created()))
                .filter(pushed ->
                        repository.tip(pushed.order().assignment().branch()).isEmpty())
                .map(pushed -> {
                    repository.git().createBranch(pushed.order().assignment().branch(), pushed.tip());
                    // Its last record comes before its todo is tagged. Closing it again would put back the tag that was
                    // just removed.
                    return pushed.order().step() == Order.Step.CLOSING
                            ? pushed.order().closed()
                            : pushed.order();
                });
    }

    private boolean landed(Order order, Tree remote) {
        return repo.layout()
                .landed(remote, order.id())
                .filter(other -> !other.assignment()
                        .created()
                        .isBefore(order.assignment().created()))
                .isPresent();
    }

    /**
     * Deletes the branches of orders that have landed, and those whose todo is done or gone while this clone has their
     * commits. One that a person has pushed to stays.
     */
    void prune(Backlog backlog, Tree remote) {
        for (Pushed pushed : all()) {
            Order order = pushed.order();
            String branch = order.assignment().branch();
            boolean over = landed(order, remote)
                    || (order.assignment().todo() != null
                            && ClaimSubject.of(order)
                                    .flatMap(subject -> subject.in(backlog))
                                    .filter(todo -> !todo.done())
                                    .isEmpty()
                            && repository
                                    .tip(branch)
                                    .filter(own -> repository.contains(own, pushed.tip()))
                                    .isPresent());
            // A host that refuses a deletion is asked only once in a run.
            if (over
                    && !repo.pushes(order)
                    && isRecord(repository.commit(pushed.tip()), order)
                    && shared.push("", branch, pushed.tip()).isPresent()) {
                records.put(pushed.tip(), Optional.empty());
            }
        }
    }
}
