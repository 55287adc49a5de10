package dev.noodle.loop;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.SessionLogs;
import dev.noodle.agents.Sessions;
import dev.noodle.config.Config;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.Json;
import dev.noodle.files.Records;
import dev.noodle.landing.Site;
import dev.noodle.orders.Event;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import dev.noodle.schedule.Mise;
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
            Site site,
            RunLock lock,
            Sessions sessions,
            Consumer<Config> settings,
            List<Order> recovered,
            Engine.Until until,
            Reporter reporter) {
        this.lock = lock;
        this.recovered = recovered;
        this.until = until;
        parts = new Parts(site, sessions, mailbox, settings, until, reporter);
    }

    void stop() {
        stopWanted = true;
        mailbox.wake();
    }

    Tally run() {
        if (parts.standing.fresh()) {
            Recovery.spending(parts.site, recovered, parts.standing, Instant.now());
        }
        parts.standing.save();
        parts.intake.see(parts.round());
        recovered.forEach(order -> parts.book.add(order, Recovery.firstEvent(parts.site, order)));
        parts.book.arrange(parts.standing.rank);
        parts.scheduler.adopt(parts.round());
        if (parts.standing.paused != null) {
            parts.news.aboutLoop("loop.paused", parts.standing.paused);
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
                    parts.news.remark(Failures.describe(e));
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
            parts.news.remark(Failures.describe(e));
            parts.news.warnings(List.of());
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
            parts.news.remark("This loop stops, as its lock was deleted. " + Failures.describe(taken));
            troubled = true;
            stopWanted = true;
            return false;
        }
    }

    private Instant tick() {
        Round round = parts.round();
        for (Order order : parts.book.all()) {
            if (order.hold() != null
                    && order.hold().until() != null
                    && round.reached(order.hold().until())) {
                parts.book.apply(order.id(), new Event.Reconsidered());
            }
        }
        parts.reconciler.tick(round);
        parts.workers.open();
        parts.intake.tick(round, parts.standing.paused != null);
        Dispatcher.Pass pass = parts.outside.ready(round) ? parts.dispatcher.tick(round) : parts.dispatcher.look(round);
        parts.outside.tick(round);
        if (!parts.editing()) {
            parts.scheduler.tick(round, until == Engine.Until.ONCE, () -> mise(round, status(round, pass)));
        }
        parts.standing.save();
        if (parts.inbound.owesAnswers() || parts.board.due(round)) {
            parts.board.publish(status(round, pass), round);
            parts.inbound.answer();
        }
        prune(round);
        endIfIdle(round);
        return round.wake();
    }

    private Status status(Round round, Dispatcher.Pass pass) {
        return parts.board.build(
                round,
                pass,
                parts.scheduler.running(),
                Stream.concat(parts.scheduler.problem(round.config()).stream(), parts.outside.warnings().stream())
                        .toList());
    }

    private JsonNode mise(Round round, Status status) {
        return Mise.of(
                round.snapshot,
                new Mise.Situation(
                        parts.book.all(),
                        Records.tree(status.orders()),
                        parts.claims.all(),
                        parts.news.sessions(),
                        parts.news.sinceSchedule(),
                        parts.sessions.runtimes(),
                        status.warnings()),
                round.now);
    }

    private void prune(Round round) {
        if (round.now.isAfter(pruned.plus(Duration.ofHours(1)))) {
            pruned = round.now;
            Set<String> keep = new HashSet<>();
            Optional.ofNullable(parts.standing.schedulerSession).ifPresent(keep::add);
            for (Order order : parts.book.all()) {
                order.history().runs().stream()
                        .filter(run -> order.ending() == null)
                        .forEach(run -> keep.add(run.session()));
                order.running()
                        .forEach(stage -> keep.add(
                                requireNonNull(order.stages().get(stage).session())
                                        .id()));
            }
            parts.lanes.run(".prune", () -> SessionLogs.prune(parts.site.project(), keep));
            parts.lanes.run(".prune", parts.site.repository()::maintain);
        }
    }

    /** Idle must hold across one more read of the files, since the last agent may have left something in them. */
    private void endIfIdle(Round round) {
        if (until == Engine.Until.STOPPED) {
            return;
        }
        if (round.pending() || parts.book.all().stream().anyMatch(Loop::moving) || parts.editing()) {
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

    private Tally shutDown() {
        Instant deadline = Instant.now().plus(STOP_PATIENCE);
        parts.inbound.close();
        parts.reader.close();
        parts.workers.stop(parts.book.all());
        parts.scheduler.stop();
        drain(deadline);
        parts.book.unrecorded().forEach(parts.workers::record);
        drain(deadline);
        Round round = parts.round();
        parts.intake.see(round);
        Status status = StatusBoard.stopped(status(round, parts.dispatcher.look(round)));
        parts.board.publish(status, round);
        parts.inbound.answer();
        JsonNode mise = mise(round, status);
        parts.lanes.run(
                StatusBoard.LANE, () -> AtomicFiles.write(parts.site.project().runtime(Mise.FILE), Json.line(mise)));
        parts.lanes.run(StatusBoard.LANE, parts.standing::save);
        drain(deadline.plusSeconds(1));
        boolean stuck = parts.book.all().stream()
                .anyMatch(order -> order.hold() != null && order.hold().kind() == Hold.Kind.STALLED);
        return parts.news.tally(
                status,
                troubled
                        || stuck
                        || parts.book.save().isPresent()
                        || parts.scheduler.broken(round.config())
                        || status.providers().stream().anyMatch(pause -> pause.until() == null));
    }

    private void drain(Instant deadline) {
        while (Instant.now().isBefore(deadline)
                && (!parts.lanes.idle()
                        || !mailbox.empty()
                        || parts.scheduler.running()
                        || parts.book.all().stream()
                                .anyMatch(order -> !order.running().isEmpty()))) {
            receive(deadline);
        }
    }
}
