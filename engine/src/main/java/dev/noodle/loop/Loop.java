package dev.noodle.loop;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.SessionLogs;
import dev.noodle.agents.Sessions;
import dev.noodle.config.Config;
import dev.noodle.control.RunLock;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.orders.Event;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.schedule.MiseFile;
import dev.noodle.state.Recovery;
import dev.noodle.status.RunSummary;
import dev.noodle.status.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The loop's thread: it takes the messages that have come, lets each part draw its consequences, and sleeps. */
final class Loop {
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(17);
    private static final Duration AFTER_TROUBLE = Duration.ofSeconds(5);

    private final Parts parts;
    private final RunLock lock;
    private final List<Order> recovered;
    private final Engine.Until until;
    private final Mailbox mailbox = new Mailbox();
    private volatile boolean stopWanted;
    private boolean troubled;
    private long lastLook;
    private Instant pruned = Instant.EPOCH;

    Loop(
            ProjectRepo repo,
            RunLock lock,
            Sessions sessions,
            Consumer<Config> settings,
            List<Order> recovered,
            Engine.Until until,
            EngineListener reporter) {
        this.lock = lock;
        this.recovered = recovered;
        this.until = until;
        parts = new Parts(repo, sessions, mailbox, settings, until, reporter);
    }

    void stop() {
        stopWanted = true;
        mailbox.wake();
    }

    RunSummary run() {
        if (parts.state.fresh()) {
            Recovery.spending(parts.repo, recovered, parts.state, Instant.now());
        }
        parts.state.save();
        parts.intake.see(parts.pass());
        recovered.forEach(order -> parts.live.add(order, Recovery.firstEvent(parts.repo, order)));
        parts.live.arrange(parts.state.rank);
        parts.scheduler.adopt(parts.pass());
        if (parts.state.paused != null) {
            parts.runLog.aboutLoop("loop.paused", parts.state.paused);
        }
        parts.reader.start();
        Instant wake = Instant.now().plus(AFTER_TROUBLE);
        while (!stopWanted) {
            receive(wake);
            wake = stopWanted || !parts.inbound.started() ? Instant.now().plus(AFTER_TROUBLE) : guarded();
        }
        return shutDown();
    }

    private void receive(Instant wake) {
        try {
            for (Runnable message : mailbox.take(Duration.between(Instant.now(), wake))) {
                try {
                    message.run();
                } catch (RuntimeException e) {
                    parts.runLog.remark(Failures.describe(e));
                }
            }
        } catch (InterruptedException e) {
            stopWanted = true;
        }
    }

    /** A full disk must not end a loop that someone has left running, but a run that is to end must not hang on it. */
    private Instant guarded() {
        try {
            return stillAlone() ? tick() : Instant.now();
        } catch (RuntimeException e) {
            parts.runLog.remark(Failures.describe(e));
            parts.runLog.warnings(List.of());
            troubled = until != Engine.Until.STOPPED;
            stopWanted |= troubled;
            return Instant.now().plus(AFTER_TROUBLE);
        }
    }

    private boolean stillAlone() {
        try {
            lock.renew();
            return true;
        } catch (BadInput taken) {
            parts.runLog.remark("This loop stops, as its lock was deleted. " + Failures.describe(taken));
            troubled = true;
            stopWanted = true;
            return false;
        }
    }

    private Instant tick() {
        Pass pass = parts.pass();
        for (Order order : parts.live.all()) {
            if (order.hold() != null
                    && order.hold().until() != null
                    && pass.reached(order.hold().until())) {
                parts.live.apply(order.id(), new Event.Reconsidered());
            }
        }
        parts.reconciler.tick(pass);
        parts.workers.open();
        parts.intake.tick(pass, parts.state.paused != null);
        Dispatcher.Slots slots = parts.outside.ready(pass) ? parts.dispatcher.tick(pass) : parts.dispatcher.look(pass);
        parts.outside.tick(pass);
        if (!parts.editing()) {
            parts.scheduler.tick(pass, until == Engine.Until.ONCE, () -> mise(pass, status(pass, slots)));
        }
        parts.state.save();
        if (parts.inbound.owesAnswers() || parts.board.due(pass)) {
            parts.board.publish(status(pass, slots), pass);
            parts.inbound.answer();
        }
        prune(pass);
        endIfIdle(pass);
        return pass.wake();
    }

    private Status status(Pass pass, Dispatcher.Slots slots) {
        return parts.board.build(
                pass,
                slots,
                parts.scheduler.running(),
                Stream.concat(parts.scheduler.problem(pass.config()).stream(), parts.outside.warnings().stream())
                        .toList());
    }

    private JsonNode mise(Pass pass, Status status) {
        return MiseFile.of(
                pass.snapshot,
                new MiseFile.Situation(
                        parts.live.all(),
                        JsonRecords.tree(status.orders()),
                        parts.claims.all(),
                        parts.runLog.sessions(),
                        parts.runLog.sinceSchedule(),
                        parts.sessions.runtimes(),
                        status.warnings()),
                pass.now);
    }

    private void prune(Pass pass) {
        if (pass.now.isAfter(pruned.plus(Duration.ofHours(1)))) {
            pruned = pass.now;
            Set<String> keep = new HashSet<>();
            Optional.ofNullable(parts.state.schedulerSession).ifPresent(keep::add);
            for (Order order : parts.live.all()) {
                order.history().runs().stream()
                        .filter(run -> order.ending() == null)
                        .forEach(run -> keep.add(run.session()));
                order.running()
                        .forEach(stage -> keep.add(
                                requireNonNull(order.stages().get(stage).session())
                                        .id()));
            }
            parts.executor.run(".prune", () -> SessionLogs.prune(parts.repo.project(), keep));
            parts.executor.run(".prune", parts.repo.repository()::maintain);
        }
    }

    /** Idle must hold across one more read of the files, since the last agent may have left something in them. */
    private void endIfIdle(Pass pass) {
        if (until == Engine.Until.STOPPED) {
            return;
        }
        if (pass.pending() || parts.live.all().stream().anyMatch(Loop::moving) || parts.editing()) {
            lastLook = 0;
        } else if (lastLook == 0) {
            lastLook = parts.reader.request(true);
        } else if (parts.reader.served(lastLook) && mailbox.empty()) {
            stopWanted = true;
        }
    }

    private static boolean moving(Order order) {
        return switch (order.step()) {
            case STAGES -> !order.running().isEmpty();
            case GATES -> true;
            case LANDING, CLOSING, RELEASING ->
                order.hold() == null
                        || (order.hold().kind() != Hold.Kind.OBSTRUCTED
                                && order.hold().kind() != Hold.Kind.STALLED);
            case CHECKS, CLOSED, GONE -> false;
        };
    }

    private RunSummary shutDown() {
        Instant deadline = Instant.now().plus(STOP_PATIENCE);
        parts.inbound.close();
        parts.reader.close();
        parts.workers.stop(parts.live.all());
        parts.scheduler.stop();
        drain(deadline);
        parts.live.unrecorded().forEach(parts.workers::record);
        drain(deadline);
        Pass pass = parts.pass();
        parts.intake.see(pass);
        Status status = StatusPublisher.stopped(status(pass, parts.dispatcher.look(pass)));
        parts.board.publish(status, pass);
        parts.inbound.answer();
        JsonNode mise = mise(pass, status);
        parts.executor.run(
                StatusPublisher.LANE,
                () -> AtomicFiles.write(parts.repo.project().runtime(MiseFile.FILE), Json.line(mise)));
        parts.executor.run(StatusPublisher.LANE, parts.state::save);
        drain(deadline.plusSeconds(1));
        boolean stuck = parts.live.all().stream()
                .anyMatch(order -> order.hold() != null && order.hold().kind() == Hold.Kind.STALLED);
        return parts.runLog.tally(
                status,
                troubled
                        || stuck
                        || parts.live.save().isPresent()
                        || parts.scheduler.broken(pass.config())
                        || status.providers().stream().anyMatch(pause -> pause.until() == null));
    }

    private void drain(Instant deadline) {
        while (Instant.now().isBefore(deadline)
                && (!parts.executor.idle()
                        || !mailbox.empty()
                        || parts.scheduler.running()
                        || parts.live.all().stream()
                                .anyMatch(order -> !order.running().isEmpty()))) {
            receive(deadline);
        }
    }
}
