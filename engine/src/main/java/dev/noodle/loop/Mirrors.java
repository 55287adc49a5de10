package dev.noodle.loop;

import dev.noodle.agents.ShellRunner;
import dev.noodle.brain.plans.Plans;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.checkout.Checkout;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.config.PullRequestConfig;
import dev.noodle.config.TrackerConfig;
import dev.noodle.files.BadInput;
import dev.noodle.files.TextFiles;
import dev.noodle.landing.Lander;
import dev.noodle.landing.MergeQueue;
import dev.noodle.landing.RemoteRepository;
import dev.noodle.loop.effects.KeyedExecutor;
import dev.noodle.loop.input.SnapshotPoller;
import dev.noodle.loop.messages.Mailbox;
import dev.noodle.loop.messages.Message;
import dev.noodle.orders.EngineEventType;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.trackers.mirror.MirrorHost;
import dev.noodle.trackers.mirror.Poller;
import dev.noodle.trackers.mirror.QuestionOrders;
import dev.noodle.trackers.mirror.TicketMirror;
import dev.noodle.trackers.mirror.TrackerConnection;
import dev.noodle.trackers.pulls.PullLander;
import dev.noodle.trackers.scripts.AdapterScripts;
import dev.noodle.trackers.scripts.ScriptMirror;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the mirrors beside the loop, and is their way to its files and orders. */
final class Mirrors implements MirrorHost {
    private static final String TRACKER = "tracker";
    private static final String HOST = "pull-requests";
    private static final String ADAPTER = "adapter";
    private static final Duration FIRST_SYNC = Duration.ofSeconds(10);
    private static final Duration UNUSED = Duration.ofHours(1);
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final ProjectRepo repo;
    private final SnapshotPoller poller;
    private final KeyedExecutor executor;
    private final Mailbox mailbox;
    private final Checkout checkout;
    private final AdapterScripts scripts;
    private final PullLander lander;
    private final TicketMirror tickets;
    private final Poller tracker;
    private final Poller pullHost;
    private final Poller adapter;
    private final List<String> aboutPulls = new ArrayList<>();
    private final Map<String, Reading> readings = new HashMap<>();
    private Instant began = Instant.MAX;
    private volatile List<Order> orders = List.of();
    private volatile List<String> lastWarnings = List.of();
    private volatile Teammates teammates = Teammates.NONE;
    private volatile boolean stopped;
    private boolean edited;
    private boolean running;
    private boolean syncWanted;
    private final Set<String> unsynced = new HashSet<>(List.of(TRACKER, HOST, ADAPTER));
    private Object seen = "";
    private @Nullable Config configured;

    /** A pass of the tracker's mirror that an order waits for, and until when. */
    private record Reading(long request, Instant until) {}

    Mirrors(
            ProjectRepo repo,
            Checkout checkout,
            ShellRunner shell,
            SnapshotPoller poller,
            KeyedExecutor executor,
            Mailbox mailbox,
            MergeQueue queue,
            Lander.Listener listener) {
        this.repo = repo;
        this.poller = poller;
        this.executor = executor;
        this.mailbox = mailbox;
        this.checkout = checkout;
        TrackerConnection connection = new TrackerConnection(this);
        scripts = new AdapterScripts(project(), shell, this::config);
        lander = new PullLander(
                this,
                connection,
                new RemoteRepository(repo, checkout, queue),
                queue,
                listener,
                this::inTurn,
                this::wakeForPulls);
        tickets = new TicketMirror(this, connection, lander::merged);
        tracker = poller(
                TRACKER,
                full -> Stream.concat(
                                (ownHost(config()).isPresent() ? List.<String>of() : followPulls(full)).stream(),
                                tickets.run(full).stream())
                        .toList(),
                config -> Optional.ofNullable(config.tracker()).map(TrackerConfig::interval));
        pullHost = poller(
                HOST,
                full -> ownHost(config()).isPresent() ? followPulls(full) : List.of(),
                config -> ownHost(config).map(TrackerConfig::interval));
        adapter = poller(
                ADAPTER,
                new ScriptMirror(this, scripts),
                config -> Optional.ofNullable(config.adapter()).map(Config.Adapter::interval));
    }

    private Poller poller(String name, Poller.Pass pass, Function<Config, Optional<Duration>> interval) {

        return new Poller(
                full -> {
                    try {
                        return pass.run(full);
                    } finally {
                        commit();
                    }
                },
                () -> interval.apply(config()).orElse(UNUSED),
                () -> mailbox.send(new Message.MirrorSynced(name)));
    }

    /** A host of pull requests that is not the tracker is read at its own pace, and whether or not the tracker is up. */
    private static Optional<TrackerConfig> ownHost(Config config) {
        return Optional.ofNullable(config.pullRequests())
                .map(PullRequestConfig::host)
                .filter(host -> !host.equals(config.tracker()));
    }

    /** A change of the configuration hands this from one thread to the other. */
    private List<String> followPulls(boolean full) {
        synchronized (aboutPulls) {
            List<String> found = lander.sync(full);
            if (full) {
                aboutPulls.clear();
                aboutPulls.addAll(found);
            }
            return List.copyOf(aboutPulls);
        }
    }

    private void wakeForPulls() {
        tracker.request(false);
        pullHost.request(false);
    }

    Lander lander() {
        return lander;
    }

    boolean firstSyncEnded(String mirror) {
        return unsynced.remove(mirror) && unsynced.isEmpty();
    }

    boolean ready(Pass pass) {
        began = began.isAfter(pass.now) ? pass.now : began;
        return unsynced.isEmpty() || pass.reached(began.plus(FIRST_SYNC));
    }

    /**
     * Says whether an order that this clone has claimed may have a session. A clone fetches no attachments for a ticket while
     * it is a teammate's, so the mirror first gets one pass at it. The work goes on if that fails or takes too long.
     */
    boolean ready(Order order, Pass pass) {
        TrackerConfig config = pass.config().tracker();
        if (config == null
                || !config.options().attachments()
                || !pass.config().git().sync()) {
            return true;
        }
        if (Optional.ofNullable(order.assignment().todo())
                .flatMap(ref -> pass.snapshot.backlog().find(ref.id()))
                .flatMap(todo -> todo.marker(Todo.TICKET))
                .map(tickets::hasRead)
                .orElse(true)) {
            return true;
        }
        Reading reading = readings.computeIfAbsent(
                order.id(), id -> new Reading(tracker.request(false), pass.now.plus(PATIENCE)));
        return tracker.served(reading.request()) || pass.reached(reading.until());
    }

    void run(Pass pass, List<Order> live) {
        readings.keySet()
                .removeIf(id -> live.stream().noneMatch(order -> order.id().equals(id) && order.ending() == null));
        orders = live;
        teammates = pass.team;
        Object now = List.of(
                pass.snapshot.backlog(),
                pass.snapshot.plans(),
                orders.stream()
                        .map(order ->
                                List.of(order.id(), order.step(), order.running(), Optional.ofNullable(order.hold())))
                        .toList());
        if (!running) {
            running = true;
            tracker.start(TRACKER);
            pullHost.start(HOST);
            adapter.start(ADAPTER);
        } else if (syncWanted || !pass.config().equals(configured)) {
            tracker.request(true);
            pullHost.request(true);
            adapter.request(true);
        } else if (!now.equals(seen)) {
            tracker.request(false);
        }
        seen = now;
        syncWanted = false;
        configured = pass.config();
        if (!unsynced.isEmpty() || tracker.busy() || pullHost.busy() || adapter.busy()) {
            pass.busy();
        }
    }

    void announced(Order order, EngineEventType type) {
        // Only a full pass tells a stopped order's pull request, and a run that is to end has to wait for that.
        syncWanted |=
                type == EngineEventType.ORDER_COMPLETED || (order.step() == Order.Step.CLOSED && order.hasOpenPull());
        if (type.word().startsWith("order.")) {
            QuestionOrders.keep(project(), order);
        }
    }

    List<String> warnings() {
        return stopped
                ? lastWarnings
                : Stream.of(tracker, pullHost, adapter)
                        .flatMap(mirror -> mirror.warnings().stream())
                        .distinct()
                        .toList();
    }

    /** Waits for an edit that has begun, and commits. A pass that this cuts off fails, which is no runLog. */
    void stop() {
        lastWarnings = warnings();
        checkout.locked(() -> stopped = true);
        tracker.stop();
        pullHost.stop();
        adapter.stop();
        scripts.stop();
        commit();
    }

    @Override
    public Project project() {
        return repo.project();
    }

    @Override
    public Config config() {
        return repo.config();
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
        return poller.readNow().plans();
    }

    @Override
    public <T> T holdingBrain(Supplier<T> work) {
        return checkout.locked(() -> {
            backlog();
            T result = work.get();
            poller.readNow();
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
    public boolean leftToTeam(String ticket) {
        return teammates.keepTicket(ticket);
    }

    @Override
    public boolean takenOver(Order order) {
        return teammates.tookOver(order);
    }

    @Override
    public void tell(String order, Event event) {
        onLoop(applied -> new Message.ForOrder(order, event, applied));
    }

    @Override
    public void admit(Order order) {
        onLoop(applied -> new Message.NewOrder(order, applied));
    }

    private void onLoop(Function<CompletableFuture<List<Order>>, Message> message) {
        CompletableFuture<List<Order>> applied = new CompletableFuture<>();
        // Attached first, so that it runs on the loop's thread and can't overwrite a later list.
        CompletableFuture<Void> shown = applied.thenAccept(live -> orders = live);
        mailbox.send(message.apply(applied));
        await(shown.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS));
    }

    private RemoteRepository.Next inTurn(String order, Supplier<RemoteRepository.Next> work) {
        return await(CompletableFuture.supplyAsync(work, task -> executor.run(order, task)));
    }

    private static <T> T await(CompletableFuture<T> result) {
        try {
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
