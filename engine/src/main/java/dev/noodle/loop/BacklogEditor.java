package dev.noodle.loop;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.checkout.Checkout;
import dev.noodle.loop.effects.KeyedExecutor;
import dev.noodle.loop.input.SnapshotPoller;
import dev.noodle.loop.messages.Mailbox;
import dev.noodle.loop.messages.Message;
import java.util.function.UnaryOperator;

/** Makes the loop's own edits of the backlog, on a worker's thread. */
final class BacklogEditor {
    private final Checkout checkout;
    private final EditDebouncer debouncer;
    private final SnapshotPoller poller;
    private final KeyedExecutor executor;
    private final Mailbox mailbox;
    private int begun;
    private int ended;

    BacklogEditor(
            Checkout checkout,
            EditDebouncer debouncer,
            SnapshotPoller poller,
            KeyedExecutor executor,
            Mailbox mailbox) {
        this.checkout = checkout;
        this.debouncer = debouncer;
        this.poller = poller;
        this.executor = executor;
        this.mailbox = mailbox;
    }

    /** For an edit that a person asked for. They wait for an answer and are not typing, so it needs no time to settle. */
    void editAsAsked(Backlog before, UnaryOperator<Backlog> change) {
        checkout.requireEditable();
        debouncer.expect(before, change.apply(before));
        edit(change);
    }

    void edit(UnaryOperator<Backlog> change) {
        begun++;
        executor.run(KeyedExecutor.FILES, () -> {
            try {
                checkout.edit(change);
                poller.readNow();
            } finally {
                mailbox.send(new Message.BacklogEdited());
            }
        });
    }

    void edited() {
        ended++;
    }

    boolean editing() {
        return begun > ended;
    }

    /** How many edits this run has asked for. */
    int begun() {
        return begun;
    }
}
