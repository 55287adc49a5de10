package dev.noodle.loop;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.Sessions;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.checkout.Checkout;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.Failures;
import dev.noodle.landing.Lander;
import dev.noodle.loop.effects.EffectRunner;
import dev.noodle.loop.effects.KeyedExecutor;
import dev.noodle.loop.effects.StageRunner;
import dev.noodle.loop.input.SnapshotLoader;
import dev.noodle.loop.input.SnapshotPoller;
import dev.noodle.orders.Assignment;
import dev.noodle.orders.Effect;
import dev.noodle.orders.Order;
import dev.noodle.orders.Policy;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.schedule.OrderFactory;
import dev.noodle.schedule.Snapshot;
import dev.noodle.schedule.TriggerSchedule;
import dev.noodle.state.LoopState;
import dev.noodle.state.OrderStore;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** The loop's parts, wired together. Unless one says otherwise, it is for the loop's thread alone. */
final class Parts {
    final ProjectRepo repo;
    final Sessions sessions;
    final LoopState state;
    final RunLog runLog;
    final KeyedExecutor executor;
    final LiveOrders live;
    final SessionClaims claims = new SessionClaims();
    final ProviderHealth health;
    final Inbound inbound;
    final SnapshotPoller reader;
    final EditDebouncer debouncer;
    final TodoReconciler reconciler;
    final Intake intake;
    final TrackerSync outside;
    final Lander lander;
    final StageRunner runner;
    final EffectRunner workers;
    final Dispatcher dispatcher;
    final SchedulingAgent scheduler;
    final StatusPublisher board;
    final CommandHandler commands;
    private final Mailbox mailbox;
    private final Checkout checkout;
    private int edits;

    Parts(
            ProjectRepo repo,
            Sessions sessions,
            Mailbox mailbox,
            Consumer<Config> settings,
            Engine.Until until,
            EngineListener reporter) {
        this.repo = repo;
        this.sessions = sessions;
        this.mailbox = mailbox;
        Project project = repo.project();
        state = new LoopState(project);
        runLog = new RunLog(reporter, state);
        Consumer<String> warn = text -> mailbox.execute(() -> runLog.remark(text));
        executor = new KeyedExecutor(warn, mailbox::wake);
        checkout = new Checkout(repo, warn);
        Backlog committed = checkout.committedBacklog();
        SnapshotLoader sources = new SnapshotLoader(repo, checkout);
        live = new LiveOrders(new OrderStore(project), this::policy, this::perform, runLog::countFailure);
        health = new ProviderHealth(project, state);
        inbound = new Inbound(this, mailbox, sources.latest(), settings);
        reader = new SnapshotPoller(repo, checkout, sources, inbound);
        debouncer = new EditDebouncer(sources.latest());
        reconciler = new TodoReconciler(live, debouncer, committed);
        intake = new Intake(live, reconciler, debouncer, new TriggerSchedule(project), this::editBacklog, until);
        Results results = new Results(this, mailbox, sources);
        outside = new TrackerSync(this, mailbox, checkout, results);
        lander = outside;
        runner = new StageRunner(repo, checkout, sessions, executor, reader, results);
        workers = new EffectRunner(repo, runner, lander, executor, results);
        dispatcher = new Dispatcher(project, live, reconciler, intake, debouncer, state, health, claims, runner);
        scheduler = new SchedulingAgent(
                repo, sessions, executor, mailbox, reader, state, health, runLog, debouncer, this::hear);
        board = new StatusPublisher(repo, live, reconciler, intake, state, health, runLog, executor, reporter);
        commands = new CommandHandler(live, reconciler, intake, inbound, this::editAsAsked, sessions::runtimes);
    }

    Pass pass() {
        Snapshot snapshot = inbound.snapshot();
        Policy policy = policy();
        return new Pass(
                snapshot, policy, new OrderFactory(repo.project(), snapshot, repo.target(), live::has, policy.now()));
    }

    private Policy policy() {
        Instant now = Instant.now();
        return new Policy(repo.config(), runLog.today(now), now);
    }

    private void perform(Order order, Effect effect) {
        if (!(effect instanceof Effect.Announce announce)) {
            workers.perform(order, effect);
            return;
        }
        JsonNode payload = runLog.aboutOrder(order, announce);
        outside.heard(order, announce);
        fire(order, announce.type().word(), payload);
        if (announce.type().word().equals("order.completed")) {
            runLog.log("worktree.merged", payload, order.id() + " merged");
            fire(order, "worktree.merged", payload);
            if (order.assignment().todo() != null) {
                scheduler.refresh(); // Its tick is a change to the backlog, even while the agent runs.
            }
        }
        if (order.ending() != null
                && announce.type().word().startsWith("order.")
                && !announce.type().word().equals("order.waiting")) {
            scheduler.wake();
        }
    }

    /** Events of a triggered order fire no trigger, so that no chain of them can feed itself. */
    void fire(Order source, String type, JsonNode payload) {
        if (source.assignment().kind() != Assignment.Kind.TRIGGERED) {
            hear(type, payload);
        }
    }

    private void hear(String type, JsonNode payload) {
        try {
            intake.hear(type, payload, Instant.now());
        } catch (UncheckedIOException e) {
            // The event is still in memory, and the order's other effects must not be lost with it.
            runLog.remark(Failures.describe(e));
        }
    }

    /** The person is waiting for an answer, and is not typing. */
    private void editAsAsked(UnaryOperator<Backlog> change) {
        checkout.requireEditable();
        Backlog before = inbound.snapshot().backlog();
        debouncer.expect(before, change.apply(before));
        editBacklog(change);
    }

    private void editBacklog(UnaryOperator<Backlog> change) {
        edits++;
        executor.run(StatusPublisher.LANE, () -> {
            try {
                checkout.edit(change);
                reader.readNow();
            } finally {
                mailbox.execute(() -> edits--);
            }
        });
    }

    boolean editing() {
        return edits > 0;
    }
}
