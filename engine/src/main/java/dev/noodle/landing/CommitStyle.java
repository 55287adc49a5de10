package dev.noodle.landing;

import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.orders.Order;
import dev.noodle.repo.OrderBranches;
import dev.noodle.repo.ProjectRepo;
import java.util.List;

/** The shape and the words of the commits that the engine puts on the target. */
final class CommitStyle {
    private static final int LONGEST_LINE = 100;

    private CommitStyle() {}

    /** The commit that lands an order. {@code parents} are the target's tip, and then what is merged into it. */
    static String landing(ProjectRepo repo, Order order, Tree tree, List<String> parents) {
        String subject =
                subject("Land " + order.id() + ": " + order.assignment().title());
        return repo.repository()
                .commitTree(tree, parents, subject + "\n" + OrderBranches.TRAILER + ": " + order.id() + "\n");
    }

    /** The commit that brings in a person's own branch, which is its head if no merge is needed. */
    static String manual(Repository repository, String name, Tree tree, String onto, String head) {
        return repository.contains(head, onto)
                        && tree.id().equals(repository.tree(head).id())
                ? head
                : repository.commitTree(tree, List.of(onto, head), subject("Merge " + name));
    }

    static String closing(Order order) {
        return subject("chore(noodle): " + order.id() + " " + order.state() + ": "
                + order.assignment().title());
    }

    /** On one line, so that no title can forge a trailer. */
    private static String subject(String text) {
        String line =
                text.replaceAll("[\\p{Cntrl}\\s\\u2028\\u2029\\u0085]+", " ").strip();
        return (line.codePointCount(0, line.length()) <= LONGEST_LINE
                        ? line
                        : line.substring(0, line.offsetByCodePoints(0, LONGEST_LINE - 1)) + "…")
                + "\n";
    }
}
