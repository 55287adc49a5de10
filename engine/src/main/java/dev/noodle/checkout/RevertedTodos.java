package dev.noodle.checkout;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.orders.Order;
import dev.noodle.repo.OrderBranchHistory;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.Reverts;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the todos that a person's {@code git revert} has opened. Unless they are held, the work that was just taken out
 * would be done and landed again.
 */
final class RevertedTodos {
    private static final int MAX_COMMITS = 1000;

    private final ProjectRepo repo;
    private String lastTip = "";
    private List<Order> due = List.of();

    RevertedTodos(ProjectRepo repo) {
        this.repo = repo;
    }

    /** The reverted orders whose todos have yet to be held. While there are none, only new commits are looked at. */
    List<Order> due() {
        Repository repository = repo.repository();
        String tip = repository.tip(repo.target()).orElse(lastTip);
        if (!tip.equals(lastTip)) {
            String seen = due.isEmpty() ? lastTip : "";
            Reverts reverts = new Reverts(repository, repo.layout());
            // A person who kept the tick does not want it done again.
            due = reverts
                    .among(repository
                            .firstParents(tip)
                            .takeWhile(commit -> !commit.id().equals(seen))
                            .limit(MAX_COMMITS))
                    .stream()
                    .filter(revert -> !revert.heeded()
                            && Stream.of(revert.commit().id(), tip)
                                    .noneMatch(commit -> reverts.ticked(revert.order(), repository.tree(commit))
                                            .orElse(true)))
                    .map(Reverts.Revert::order)
                    .toList();
            lastTip = tip;
        }
        return due;
    }

    /** The backlog as it will be once they are held. */
    Backlog held(Backlog seen) {
        Backlog backlog = seen;
        for (Order order : due()) {
            backlog = Reverts.held(order, backlog);
        }
        return backlog;
    }

    /** Commits on top of {@code tip} that hold them. Their trailers keep a todo that is released from being held again. */
    String hold(String tip) {
        String top = tip;
        for (Order order : due()) {
            Tree tree = repo.repository().tree(top);
            top = repo.repository()
                    .commitTree(
                            repo.with(tree, Reverts.held(order, repo.backlog(tree))),
                            List.of(top),
                            OrderBranchHistory.ENGINE + "hold the todo of " + order.id()
                                    + "\n\nIts landing was reverted.\n\n" + Reverts.HELD + ": " + order.id() + "\n");
        }
        return top;
    }
}
