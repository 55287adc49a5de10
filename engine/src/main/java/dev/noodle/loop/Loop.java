package dev.noodle.loop;

import dev.noodle.control.RunLock;
import dev.noodle.events.EventBus;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.loop.input.SnapshotPoller;
import dev.noodle.loop.messages.Mailbox;
import dev.noodle.loop.messages.Message;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The loop's thread: it handles the messages that have come, makes one pass over its steps, and sleeps. */
final class Loop {
    private static final Duration AFTER_TROUBLE = Duration.ofSeconds(5);

    private final Mailbox mailbox;
    private final MessageHandler messages;
    private final List<Consumer<Pass>> steps;
    private final SnapshotPoller poller;
    private final Engine.Until until;
    private final Clock clock;
    private final EventBus events;
    private volatile boolean stopWanted;
    private boolean mailRead;
    private boolean closed;
    private boolean troubled;
    private long lastLook;

    Loop(
            Mailbox mailbox,
            MessageHandler messages,
            List<Consumer<Pass>> steps,
            SnapshotPoller poller,
            Engine.Until until,
            Clock clock) {
        this.mailbox = mailbox;
        this.messages = messages;
        this.steps = steps;
        this.poller = poller;
        this.until = until;
        this.clock = clock;
        events = messages.results().events();
    }

    /** From any thread. */
    void stop() {
        stopWanted = true;
        mailbox.wake();
    }

    /** Runs until it is stopped or has nothing left to do, and says whether trouble of its own ended it. */
    boolean run(RunLock lock) {
        poller.start();
        Instant wake = clock.instant().plus(AFTER_TROUBLE);
        while (!stopWanted) {
            receive(wake);
            // Nothing may start before the commands that were left for this run have been carried out.
            wake = stopWanted || !mailRead || messages.mail().midway()
                    ? clock.instant().plus(AFTER_TROUBLE)
                    : guardedPass(lock);
        }
        closed = true;
        poller.close();
        return troubled;
    }

    /** After {@link #run}: handles messages until none is left and nothing is under way, or it is too late. */
    void drain(Instant deadline, BooleanSupplier underWay) {
        while (clock.instant().isBefore(deadline) && (underWay.getAsBoolean() || !mailbox.empty())) {
            receive(deadline);
        }
    }

    private void receive(Instant wake) {
        try {
            for (Message message : mailbox.take(Duration.between(clock.instant(), wake))) {
                mailRead |= message instanceof Message.MailRead || message instanceof Message.ReadFailed;
                try {
                    // Mail that comes after the last pass stays in its files for the next run.
                    if (!closed || !(message instanceof Message.MailRead)) {
                        messages.handle(message, clock.instant());
                    }
                } catch (RuntimeException e) {
                    events.warn(e);
                }
            }
        } catch (InterruptedException e) {
            stopWanted = true;
        }
    }

    /** A full disk must not end a loop that someone has left running, but a run that is to end must not hang on it. */
    private Instant guardedPass(RunLock lock) {
        try {
            return stillAlone(lock) ? pass() : clock.instant();
        } catch (RuntimeException e) {
            events.warn(e);
            events.warnings(List.of());
            troubled = until != Engine.Until.STOPPED;
            stopWanted |= troubled;
            return clock.instant().plus(AFTER_TROUBLE);
        }
    }

    private boolean stillAlone(RunLock lock) {
        try {
            lock.renew();
            return true;
        } catch (BadInput taken) {
            events.warn("This loop stops, as its lock was deleted. " + Failures.describe(taken));
            troubled = true;
            stopWanted = true;
            return false;
        }
    }

    private Instant pass() {
        Pass pass = messages.passes().get();
        steps.forEach(step -> step.accept(pass));
        poller.rest(!pass.pending()
                && messages.results().live().all().stream().allMatch(order -> order.step() == Order.Step.CLOSED));
        if (until != Engine.Until.STOPPED) {
            endIfIdle(pass);
        }
        return pass.wake();
    }

    /** Idle must hold across one more read of the files, since the last agent may have left something in them. */
    private void endIfIdle(Pass pass) {
        if (pass.pending()
                || messages.results().live().all().stream().anyMatch(Loop::moving)
                || messages.editor().editing()) {
            lastLook = 0;
        } else if (lastLook == 0) {
            lastLook = poller.request(true);
        } else if (poller.served(lastLook) && mailbox.empty()) {
            stopWanted = true;
        }
    }

    private static boolean moving(Order order) {
        return switch (order.step()) {
            case STAGES -> !order.running().isEmpty();
            case GATES -> true;
            case LANDING, CLOSING, RELEASING -> !order.holds(Hold.Kind.OBSTRUCTED) && !order.holds(Hold.Kind.STALLED);
            case CHECKS, CLOSED, GONE -> false;
        };
    }
}
