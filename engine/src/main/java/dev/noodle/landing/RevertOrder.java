package dev.noodle.landing;

import dev.noodle.files.BadInput;
import dev.noodle.git.Repository;
import dev.noodle.orders.BranchContents;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.Task;
import dev.noodle.repo.BranchDiff;
import dev.noodle.repo.OrderBranchHistory;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.Reverts;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A revert as an order whose work is done already, so that it is gated, pushed and followed like any other. An agent is
 * called only if it is sent back.
 */
public final class RevertOrder {
    private static final String ABOUT = "This takes out the work of the order ";
    private static final Pattern CONTEXT = Pattern.compile(ABOUT + "(" + OrderBrief.ID + ")\\.\n");

    private RevertOrder() {}

    /** The order that this one takes out, if it is one of these. */
    public static Optional<String> reverted(Order order) {
        return Optional.of(order.assignment())
                .filter(brief -> brief.todo() == null && brief.kind() == OrderBrief.Kind.WORK)
                .map(brief -> CONTEXT.matcher(brief.context()))
                .filter(Matcher::lookingAt)
                .map(found -> found.group(1));
    }

    /** Makes its branch, on which a start finds it again, and gives the order. */
    public static Order begin(RevertCommit revert, Task writer) {
        ProjectRepo repo = revert.repo();
        Repository repository = repo.repository();
        OrderBrief brief = new OrderBrief(
                freeId(repo, revert.order().id()),
                OrderBrief.Kind.WORK,
                revert.subject(),
                repo.target(),
                repo.clock().instant(),
                null,
                null,
                (ABOUT + revert.order().id() + ".\n" + Reverts.sentence(revert.after()) + "\n\n" + revert.reason())
                        .strip(),
                List.of());
        String onto = repo.base(Order.of(brief, List.of()));
        Order empty = Order.done(brief, writer, BranchContents.NONE).basedOn(onto);
        String work = repository.commitTree(revert.undoneOn(onto).tree(), List.of(onto), revert.subject() + "\n");
        Order order = Order.done(brief, writer, new BranchDiff(repo, empty, work).work());
        String recorded = repository.commitTree(
                repo.withProtocol(repository.tree(work), order),
                List.of(work),
                OrderBranchHistory.RECORD + order.id() + "\n");
        repository.git().createBranch(brief.branch(), recorded);
        return order;
    }

    /** A revert that was given up keeps its branch. */
    private static String freeId(ProjectRepo repo, String reverted) {
        for (int n = 1; ; n++) {
            String id = "revert-" + reverted + (n == 1 ? "" : "-" + n);
            Optional<String> tip = repo.repository().tip(OrderBrief.BRANCH_PREFIX + id);
            if (tip.isEmpty()) {
                return id;
            }
            if (repo.layout()
                    .recorded(repo.repository().tree(tip.get()), id)
                    .filter(other -> other.ending() == null || other.hasOpenPull())
                    .isPresent()) {
                throw new BadInput(reverted + " is being reverted already. See: noodle show " + id);
            }
        }
    }
}
