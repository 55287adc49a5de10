package dev.noodle.loop;

import dev.noodle.brain.plans.Plans;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.checkout.Checkout;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.config.TrackerConfig;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.TextFiles;
import dev.noodle.landing.Lander;
import dev.noodle.landing.RemoteRepository;
import dev.noodle.orders.Effect;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.trackers.mirror.MirrorHost;
import dev.noodle.trackers.mirror.Poller;
import dev.noodle.trackers.mirror.PullNotes;
import dev.noodle.trackers.mirror.QuestionOrders;
import dev.noodle.trackers.mirror.TicketMirror;
import dev.noodle.trackers.mirror.TrackerConnection;
import dev.noodle.trackers.pulls.PullLander;
import dev.noodle.trackers.scripts.AdapterScripts;
import dev.noodle.trackers.scripts.ScriptMirror;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the mirrors beside the loop, and is their way to its files and orders. */
final class Mirrors implements MirrorHost {
    private static final Duration FIRST_SYNC = Duration.ofSeconds(10);
    private static final Duration UNUSED = Duration.ofHours(1);
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Parts parts;
    private final Mailbox mailbox;
    private final Checkout checkout;
    private final AdapterScripts scripts;
    private final PullLander lander;
    private final Poller board;
    private final Poller adapter;
    private final Instant began = Instant.now();
    private volatile List<Order> orders = List.of();
    private volatile List<String> lastWarnings = List.of();
    private volatile boolean stopped;
    private boolean edited;
    private boolean running;
    private final Set<Poller.Pass> unsynced = ConcurrentHashMap.newKeySet();
    private Object seen = "";
    private @Nullable Config configured;

    Mirrors(Parts parts, Mailbox mailbox, Checkout checkout, Lander queue, Lander.Listener listener) {
        this.parts = parts;
        this.mailbox = mailbox;
        this.checkout = checkout;
        TrackerConnection connection = new TrackerConnection(this);
        scripts = new AdapterScripts(project(), parts.sessions.commands(), this::config);
        lander = new PullLander(
                this,
                connection,
                new RemoteRepository(parts.repo, checkout),
                queue,
                listener,
                this::inTurn,
                this::wakeBoard);
        TicketMirror tickets = new TicketMirror(this, connection, lander::merged);
        List<String> aboutPulls = new ArrayList<>();
        board = pacer(
                full -> {
                    List<String> found = lander.sync(full);
                    if (full) {
                        aboutPulls.clear();
                        aboutPulls.addAll(found);
                    }
                    return Stream.concat(aboutPulls.stream(), tickets.run(full).stream())
                            .toList();
                },
                config -> Optional.ofNullable(config.tracker()).map(TrackerConfig::interval));
        adapter = pacer(
                new ScriptMirror(this, scripts),
                config -> Optional.ofNullable(config.adapter()).map(Config.Adapter::interval));
    }

    private Poller pacer(Poller.Pass pass, Function<Config, Optional<Duration>> interval) {
        unsynced.add(pass);
        return new Poller(
                full -> {
                    try {
                        return pass.run(full);
                    } finally {
                        commit();
                    }
                },
                () -> interval.apply(config()).orElse(UNUSED),
                () -> mailbox.execute(() -> passed(pass)));
    }

    private void wakeBoard() {
        board.request(false);
    }

    Lander lander() {
        return lander;
    }

    /** It comes through the mailbox, and so after the snapshots with all that the pass has edited. */
    private void passed(Poller.Pass pass) {
        if (unsynced.remove(pass) && unsynced.isEmpty()) {
            parts.intake.startOver();
        }
    }

    boolean ready(Pass pass) {
        return unsynced.isEmpty() || pass.reached(began.plus(FIRST_SYNC));
    }

    void tick(Pass pass) {
        orders = parts.live.all();
        Object now = List.of(
                pass.snapshot.backlog(),
                pass.snapshot.plans(),
                orders.stream()
                        .map(order ->
                                List.of(order.id(), order.step(), order.running(), Optional.ofNullable(order.hold())))
                        .toList());
        if (!running) {
            running = true;
            board.start("board");
            adapter.start("adapter");
        } else if (!pass.config().equals(configured)) {
            syncAll();
        } else if (!now.equals(seen)) {
            board.request(false);
        }
        seen = now;
        configured = pass.config();
        if (!unsynced.isEmpty() || board.busy() || adapter.busy()) {
            pass.busy();
        }
    }

    void heard(Order order, Effect.Announce announce) {
        // Only a full pass tells a stopped order's pull request, and a run that is to end has to wait for that.
        if (announce.type().word().equals("order.completed")
                || (order.step() == Order.Step.CLOSED && PullNotes.open(order).isPresent())) {
            syncAll();
        }
        try {
            if (announce.type().word().startsWith("order.")) {
                QuestionOrders.keep(project(), order);
            }
        } catch (UncheckedIOException e) {
            parts.runLog.remark(Failures.describe(e));
        }
    }

    private void syncAll() {
        orders = parts.live.all();
        board.request(true);
        adapter.request(true);
    }

    List<String> warnings() {
        return stopped
                ? lastWarnings
                : Stream.concat(board.warnings().stream(), adapter.warnings().stream())
                        .toList();
    }

    /** Waits for an edit that has begun, and commits. A pass that this cuts off fails, which is no runLog. */
    void stop() {
        lastWarnings = warnings();
        checkout.locked(() -> stopped = true);
        board.stop();
        adapter.stop();
        scripts.stop();
        commit();
    }

    @Override
    public Project project() {
        return parts.repo.project();
    }

    @Override
    public Config config() {
        return parts.repo.config();
    }

    @Override
    public Backlog backlog() {
        return checkout.locked(() -> {
            Optional<String> away = stopped ? Optional.of("The loop is stopping.") : checkout.away();
            if (away.isPresent()) {
                throw new BadInput("The backlog is not being synced. " + away.get());
            }
            return whole(checkout.backlog());
        });
    }

    /** An editor that is saving leaves the file empty for a moment, and every ticket would then look new. */
    private Backlog whole(Backlog backlog) {
        if (backlog.text().isBlank() && !checkout.committedBacklog().todos().isEmpty()) {
            throw new BadInput(backlog.fileName() + " is missing or empty, so it is not being synced.");
        }
        return backlog;
    }

    @Override
    public Plans plans() {
        return parts.reader.readNow().plans();
    }

    @Override
    public <T> T holdingBrain(Supplier<T> work) {
        return checkout.locked(() -> {
            backlog();
            T result = work.get();
            parts.reader.readNow();
            return result;
        });
    }

    @Override
    public void write(Path file, UnaryOperator<String> change) {
        inBrain(() -> edited |= TextFiles.edit(file, change));
    }

    @Override
    public void edit(UnaryOperator<Backlog> change) {
        inBrain(() -> checkout.edit(before -> {
            Backlog after = change.apply(whole(before));
            edited |= !after.text().equals(before.text());
            return after;
        }));
    }

    /** What a mirror wrote must not be left as changes in the person's checkout. */
    private void commit() {
        checkout.locked(() -> {
            if (edited) {
                edited = false;
                checkout.commitBeforeStart();
            }
            return true;
        });
    }

    @Override
    public List<Order> orders() {
        return orders;
    }

    @Override
    public void tell(String order, Event event) {
        onLoop(() -> parts.live.apply(order, event));
    }

    @Override
    public void admit(Order order) {
        onLoop(() -> {
            if (!parts.live.has(order.id())) {
                parts.reconciler.admit(order, parts.pass());
            }
        });
    }

    private void onLoop(Runnable change) {
        await(CompletableFuture.supplyAsync(
                        () -> {
                            change.run();
                            orders = parts.live.all();
                            return true;
                        },
                        mailbox)
                .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS));
    }

    private RemoteRepository.Next inTurn(String order, Supplier<RemoteRepository.Next> work) {
        return await(CompletableFuture.supplyAsync(work, task -> parts.executor.run(order, task)));
    }

    private static <T> T await(CompletableFuture<T> result) {
        try {
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
