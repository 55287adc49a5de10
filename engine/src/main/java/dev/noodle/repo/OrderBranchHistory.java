package dev.noodle.repo;

import dev.noodle.git.Repository;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Reads orders back from their branches, and tells the engine's own commits there from the work. */
public record OrderBranchHistory(Repository repository, RepoPaths layout) {
    /** The trailer that names the order in the commit that lands it. */
    public static final String TRAILER = "Noodle-Order";

    /** On a commit that restores a landing: how many commits a rebase has made of the order's branch; 0 if unknown. */
    public static final String REBASED = "Noodle-Rebased";
    /** How the engine's subjects start. */
    public static final String ENGINE = "chore(noodle): ";
    /** How the subject of a commit starts that only brings an order's protocol up to date. */
    public static final String RECORD = ENGINE + "record ";

    /** How the subject starts of a merge into an order's branch. */
    public static final String MERGE = ENGINE + "merge ";

    private static final int MAX_DAMAGED = 50;

    /** The order that a commit lands, going by its trailer. */
    public static Optional<String> landedBy(Repository.Commit commit) {
        return commit.trailer(TRAILER).filter(OrderBrief.ID.asMatchPredicate());
    }

    /** The ids of the order branches here. */
    public static Set<String> ids(Repository repository) {
        return repository.refs("refs/heads/" + OrderBrief.BRANCH_PREFIX).keySet();
    }

    /**
     * The orders on branches other than those known, from their protocol files. One that exists only on a remote is
     * given its local branch, unless it has landed.
     */
    public List<Order> rebuild(Set<String> known, boolean adoptRemote) {

        Map<String, String> tips = new TreeMap<>(repository.refs("refs/heads/" + OrderBrief.BRANCH_PREFIX));
        Set<String> local = Set.copyOf(tips.keySet());
        repository.refs("refs/remotes/").forEach((name, commit) -> {
            String branch = name.substring(name.indexOf('/') + 1);
            if (branch.startsWith(OrderBrief.BRANCH_PREFIX)) {
                tips.putIfAbsent(branch.substring(OrderBrief.BRANCH_PREFIX.length()), commit);
            }
        });
        List<Order> orders = new ArrayList<>();
        tips.forEach((id, tip) -> {
            if (known.contains(id) || !OrderBrief.ID.matcher(id).matches()) {
                return;
            }
            recorded(id, tip)
                    .filter(order -> local.contains(id) || !superseded(order))
                    .ifPresent(order -> {
                        if (adoptRemote && !local.contains(id)) {
                            repository.git().createBranch(order.assignment().branch(), tip);
                        }
                        orders.add(order);
                    });
        });
        return orders;
    }

    /** The branch without the record commits at its end. A landing has a later record, so it needs none of them. */
    public String withoutLastRecords(String tip) {
        return repository
                .firstParents(tip)
                .dropWhile(commit -> commit.parents().size() == 1
                        && commit.message().startsWith(RECORD)
                        && !BranchBase.setsOut(commit)
                        && repository.tree(commit.parents().get(0)).changesTo(repository.tree(commit.id())).stream()
                                .allMatch(change -> RepoPaths.under(layout.protocols(), change.path())))
                .findFirst()
                .map(Repository.Commit::id)
                .orElse(tip);
    }

    /** Whether that history has all of the branch that counts. */
    public boolean within(String history, String tip) {
        return repository.contains(history, withoutLastRecords(tip));
    }

    /** An agent may have damaged the latest progress.md, so earlier ones are tried too. */
    private Optional<Order> recorded(String id, String tip) {
        return repository
                .firstParents(tip)
                .limit(MAX_DAMAGED)
                .flatMap(commit -> layout.recorded(repository.tree(commit.id()), id).stream())
                .filter(order -> order.id().equals(id))
                .findFirst()
                .filter(order -> !order.hasLanded());
    }

    private boolean superseded(Order order) {
        return repository
                .tip(order.assignment().target())
                .flatMap(tip -> layout.landed(repository.tree(tip), order.id()))
                .filter(order::coveredBy)
                .isPresent();
    }
}
