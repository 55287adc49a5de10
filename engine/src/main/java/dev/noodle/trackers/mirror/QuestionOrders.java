package dev.noodle.trackers.mirror;

import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.Hashes;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Markdown;
import dev.noodle.orders.Ending;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Task;
import dev.noodle.trackers.Comment;
import dev.noodle.trackers.Tracker;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Answers questions on a ticket whose pull request is open. Each is an order of one read-only stage, so it is capped,
 * retried and adopted after a crash like any other.
 */
public final class QuestionOrders {
    static final String ASKED = "asked";

    private static final String PREFIX = "answer-";
    private static final String TASK = """
            Somebody has commented on a ticket whose work is in an open pull request. Answer the comment. Your final \
            message is posted to the ticket as it is, so write only the answer. Change nothing: if the comment asks for \
            a change, say what it would take, and that a comment on the pull request gets it made.

            Your worktree does not hold that work. To read it: git diff %s %s""";

    private final MirrorHost host;

    QuestionOrders(MirrorHost host) {
        this.host = host;
    }

    static boolean asked(TicketLedger ledger, Comment comment) {
        return ledger.has(ASKED + " " + comment.version());
    }

    static boolean pending(TicketLedger ledger) {
        return !ledger.all(ASKED).isEmpty();
    }

    private static String id(String key, String version) {
        return PREFIX + Hashes.brief(key + " " + version);
    }

    private static Path file(Project project, String id) {
        return project.runtime("answers").resolve(id + ".md");
    }

    /** Keeps the last word of an order that has ended, if it is one of these, until the tracker has it. */
    public static void keep(Project project, Order order) {
        Ending ending = order.ending();
        if (ending != null
                && order.id().startsWith(PREFIX)
                && order.assignment().kind() == OrderBrief.Kind.TRIGGERED) {
            String said = order.history().runs().stream()
                    .reduce((earlier, later) -> later)
                    .map(History.Run::message)
                    .orElse("");
            AtomicFiles.write(
                    file(project, order.id()),
                    ending.kind() == Ending.Kind.EMPTY && !said.isBlank()
                            ? said
                            : "This got no answer.\n\n" + Markdown.fenced(ending.reason()));
        }
    }

    void ask(String key, Comment comment, Order work, TicketLedger ledger) {
        OrderBrief about = work.assignment();
        String context = "The todo:\n\n"
                + (about.todo() == null ? about.title() : about.todo().source()) + "\n\nThe comment to answer. "
                + CommentRules.heading(comment) + ":\n\n" + comment.text();
        Task task = new Task(
                "", TASK.formatted(work.work().base(), about.branch()), null, null, null, true, false, null, null);
        ledger.add(ASKED + " " + comment.version());
        host.admit(Order.of(
                new OrderBrief(
                        id(key, comment.version()),
                        OrderBrief.Kind.TRIGGERED,
                        "Answer a comment on ticket " + key,
                        about.target(),
                        Instant.now(),
                        null,
                        null,
                        context,
                        List.of()),
                Stage.of(List.of(List.of(task)))));
    }

    /** Posts those that are ready. A question whose order has vanished counts as new again, unless it was answered. */
    void deliver(Tracker tracker, String key, TicketLedger ledger) {
        for (String version : ledger.all(ASKED)) {
            String id = id(key, version);
            boolean live = host.orders().stream()
                    .anyMatch(order -> order.id().equals(id) && order.step() != Order.Step.CLOSED);
            Optional<String> answer = TextFiles.read(file(host.project(), id));
            if (live && answer.isEmpty()) {
                continue;
            }
            boolean posted = Comment.named(tracker.comments(key), id).isPresent();
            if (!posted) {
                answer.ifPresent(text -> tracker.post(key, id, text));
            }
            ledger.set(TicketImporter.takenIn(version), posted || answer.isPresent());
            ledger.set(ASKED + " " + version, false);
            Folders.delete(file(host.project(), id));
        }
    }
}
