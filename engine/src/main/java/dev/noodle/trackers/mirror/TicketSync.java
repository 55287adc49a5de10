package dev.noodle.trackers.mirror;

import dev.noodle.brain.todos.Todo;
import dev.noodle.brain.todos.TodoEdits;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.trackers.Comment;
import dev.noodle.trackers.Ticket;
import dev.noodle.trackers.Tracker;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Brings one ticket and its todo into agreement. */
final class TicketSync {
    private final MirrorHost host;
    private final Tracker tracker;
    private final TicketIndex index;
    private final QuestionOrders answers;
    private final Predicate<Order> merged;

    /** A tracker without reactions never shows a comment as acknowledged, and asking it again would be waste. */
    private final Set<String> acknowledged = new HashSet<>();

    /**
     * What a visit found.
     *
     * @param shown the fingerprint of the progress that the ticket now shows
     * @param untrusted it has no todo, because nobody has vouched for its text
     * @param expecting something is under way that only another visit can finish
     */
    record Result(Object shown, boolean untrusted, boolean expecting, Optional<String> warning) {}

    TicketSync(MirrorHost host, Tracker tracker, Predicate<Order> merged) {
        this.host = host;
        this.tracker = tracker;
        this.merged = merged;
        index = TicketIndex.of(tracker);
        answers = new QuestionOrders(host);
    }

    /** {@code listed} says that the tracker has just listed its queue, so that a missing ticket can be believed. */
    Result run(String key, boolean queued, boolean listed) {
        Optional<Ticket> found = tracker.ticket(key);
        Optional<TicketProgress> progress = index.progress(host, key);
        TicketLedger ledger = new TicketLedger(host, key);
        if (found.isEmpty()) {
            if (listed && progress.isPresent()) {
                gone(key, ledger);
            }
            return result(progress, ledger);
        }
        Ticket ticket = found.get();
        answers.deliver(tracker, key, ledger);
        TicketProgressPublisher publisher = new TicketProgressPublisher(host, tracker, ticket, ledger);
        boolean done = progress.filter(now -> now.todo().done()).isPresent();
        if (!ticket.open() || (done && !ledger.has(TicketLedger.CLOSED))) {
            if (progress.isPresent() && !ledger.has(TicketLedger.CLOSED)) {
                close(ticket, progress.get(), publisher, ledger);
            }
            return result(progress, ledger);
        }
        if (done) {
            index.edit(host, key, ImportedTodo::reopen);
        }
        ledger.set(TicketLedger.CLOSED, false);
        return converse(ticket, queued, publisher, ledger);
    }

    private Result converse(Ticket ticket, boolean queued, TicketProgressPublisher publisher, TicketLedger ledger) {
        List<Comment> comments = tracker.comments(ticket.key());
        TicketImporter importer = new TicketImporter(host, index, ticket, comments, tracker.trust(), ledger);
        if (importer.progress().isEmpty()) {
            if (!queued || !importer.vouchedFor()) {
                return new Result("", queued, false, Optional.empty());
            }
            importer.adopt();
        }
        importer.progress().ifPresent(now -> importer.tellOrders(now, answers));
        Optional<TicketProgress> progress = importer.editFiles(queued);
        for (Comment comment : comments) {
            boolean taken =
                    ledger.has(TicketImporter.takenIn(comment.version())) || QuestionOrders.asked(ledger, comment);
            if (taken && !comment.acknowledged() && !acknowledged.contains(ticket.key() + comment.id())) {
                tracker.acknowledge(ticket.key(), comment);
                acknowledged.add(ticket.key() + comment.id());
            }
        }
        progress.ifPresent(now -> publisher.show(now, comments));
        Optional<String> warning = Optional.ofNullable(ticket.blockers().failure())
                .map(why -> "Its blockers could not be looked up, so it counts as blocked. " + why);
        // A todo that landed during this visit has yet to close its ticket.
        Object shown = progress.map(TicketProgress::fingerprint).orElse("");
        return new Result(shown, false, QuestionOrders.pending(ledger), warning);
    }

    /** One side has finished, and the other follows. */
    private void close(Ticket ticket, TicketProgress progress, TicketProgressPublisher publisher, TicketLedger ledger) {
        if (!progress.todo().done()) {
            // Merging a pull request closes its issue too, and then the landing makes the tick.
            if (progress.orders().stream().anyMatch(merged)) {
                return;
            }
            index.edit(
                    host,
                    ticket.key(),
                    (backlog, todo) -> TodoEdits.tick(ImportedTodo.hold(backlog, todo.id(), null), todo.id()));
            // The tick cancels the todo's own order, but a revision knows only its plan.
            progress.orders().stream()
                    .filter(order -> order.assignment().todo() == null)
                    .forEach(order -> host.tell(order.id(), new Event.Cancel("Its ticket was closed.", false)));
        }
        publisher.relabel(Optional.empty(), progress.todo().plan() != null);
        if (ticket.open()) {
            tracker.close(ticket.key());
            // A tracker that is slow to show it would otherwise seem to have reopened it.
            if (tracker.ticket(ticket.key()).filter(Ticket::open).isPresent()) {
                return;
            }
        }
        ledger.forget(TicketProgressPublisher.MOVED);
        ledger.add(TicketLedger.CLOSED);
    }

    /** A deleted ticket says nothing about whether its work is still wanted, so a person decides. */
    private void gone(String key, TicketLedger ledger) {
        ledger.forget(QuestionOrders.ASKED);
        ledger.once(
                TicketLedger.CLOSED,
                () -> index.edit(
                        host,
                        key,
                        (backlog, todo) -> todo.done()
                                ? backlog
                                : TodoEdits.addTag(ImportedTodo.hold(backlog, todo.id(), null), todo.id(), Todo.HOLD)));
    }

    private static Result result(Optional<TicketProgress> progress, TicketLedger ledger) {
        return new Result(
                progress.map(TicketProgress::fingerprint).orElse(""),
                false,
                QuestionOrders.pending(ledger),
                Optional.empty());
    }
}
