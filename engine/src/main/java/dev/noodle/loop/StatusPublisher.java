package dev.noodle.loop;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import dev.noodle.config.Mode;
import dev.noodle.control.EventLog;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.FormatVersion;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.loop.effects.KeyedExecutor;
import dev.noodle.orders.Ending;
import dev.noodle.orders.Order;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.state.LoopState;
import dev.noodle.status.CostWarnings;
import dev.noodle.status.OrderViews;
import dev.noodle.status.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the status, and writes it and the other projections for those who only read files. */
final class StatusPublisher {
    static final String LANE = ".files";

    private static final Duration LEAST_GAP = Duration.ofMillis(100);

    private final ProjectRepo repo;
    private final LiveOrders live;
    private final TodoReconciler reconciler;
    private final Intake intake;
    private final LoopState state;
    private final ProviderHealth health;
    private final RunLog runLog;
    private final KeyedExecutor executor;
    private final EngineListener reporter;
    private @Nullable Status written;
    private List<Object> reported = List.of();
    private Instant due = Instant.EPOCH;

    StatusPublisher(
            ProjectRepo repo,
            LiveOrders live,
            TodoReconciler reconciler,
            Intake intake,
            LoopState state,
            ProviderHealth health,
            RunLog runLog,
            KeyedExecutor executor,
            EngineListener reporter) {
        this.repo = repo;
        this.live = live;
        this.reconciler = reconciler;
        this.intake = intake;
        this.state = state;
        this.health = health;
        this.runLog = runLog;
        this.executor = executor;
        this.reporter = reporter;
    }

    /** Whether it is time to publish again. The longer a backlog takes to describe, the less often that is. */
    boolean due(Pass pass) {
        if (pass.now.isBefore(due)) {
            pass.wakeAt(due);
        }
        return !pass.now.isBefore(due);
    }

    void publish(Status status, Pass pass) {
        List<ObjectNode> events = runLog.takeUnlogged();
        if (!events.isEmpty()) {
            executor.run(LANE, () -> EventLog.record(repo.project(), events));
        }
        boolean changed = !status.equals(written);
        if (changed) {
            written = status;
            due = pass.now
                    .plus(LEAST_GAP)
                    .plusMillis((status.orders().size() + status.held().size()) / 2);
            List<Order> orders = live.all();
            executor.run(LANE, () -> {
                AtomicFiles.write(repo.project().runtime(Status.FILE), JsonRecords.write(status));
                AtomicFiles.write(
                        repo.project().runtime("orders.json"), Json.line(OrderViews.projection(orders, pass.now)));
            });
        }
        // Equal parts are the same objects, so this costs nothing.
        List<Object> files = List.of(pass.snapshot.plans(), pass.snapshot.skills(), pass.snapshot.backlog());
        if (changed || !files.equals(reported)) {
            reported = files;
            reporter.status(status);
        }
    }

    Status build(Pass pass, Dispatcher.Slots slots, boolean scheduling, List<String> moreWarnings) {
        Config config = pass.config();
        List<Status.OrderView> orders = new ArrayList<>();
        List<Status.OrderView> kept = new ArrayList<>();
        for (Order order : live.all()) {
            if (order.step() != Order.Step.RELEASING) {
                boolean shown = order.ending() == null
                        || !order.running().isEmpty()
                        || order.hold() != null
                        || (order.ending().kind() == Ending.Kind.FAILED
                                && (order.step() != Order.Step.CLOSED || reconciler.claims(order)));
                (shown ? orders : kept).add(OrderViews.of(order, slots.waitOf(order), runLog::activity));
            }
        }
        Set<String> placed = new HashSet<>();
        intake.candidates().forEach(todo -> {
            placed.add(todo.id());
            orders.add(OrderViews.of(todo, slots.waitOf(todo), config.mode() == Mode.MANUAL));
        });
        orders.forEach(order -> placed.add(requireNonNullElse(order.todo(), "")));
        List<Status.HeldTodo> held = pass.snapshot.backlog().inWorkOrder().stream()
                .filter(todo -> !placed.contains(todo.id()))
                .map(todo -> new Status.HeldTodo(todo.id(), todo.title(), whyHeld(todo, pass)))
                .toList();
        List<String> active = orders.stream()
                .filter(order -> order.stages().stream().anyMatch(stage -> stage.session() != null))
                .map(Status.OrderView::id)
                .toList();
        List<Status.ProviderPause> pauses = health.pauses(pass.now);
        List<String> warnings = new ArrayList<>(pass.snapshot.warnings());
        warnings.addAll(moreWarnings);
        pass.snapshot.brokenPipeline().or(live::save).or(pass.policy::dayCapped).ifPresent(warnings::add);
        pauses.forEach(pause -> warnings.add(pause.reason()));
        warnings.addAll(CostWarnings.of(config, live.all()));
        live.all().stream()
                .filter(order ->
                        !order.startable().isEmpty() && pass.policy.dayCapped().isEmpty())
                .forEach(order ->
                        pass.policy.capped(order).ifPresent(cap -> warnings.add(order.id() + " waits. " + cap)));
        if (config.git().branch() != null && !config.git().branch().equals(repo.target())) {
            warnings.add("git.branch applies at the next start. Until then, work lands on " + repo.target() + ".");
        }
        boolean moving = scheduling
                || orders.stream()
                        .anyMatch(order ->
                                order.state().equals("running") || order.state().equals("landing"));
        return new Status(
                FormatVersion.VERSION,
                true,
                config.mode().word(),
                state.paused != null ? "paused" : moving ? "running" : "idle",
                scheduling && orders.isEmpty() && state.paused == null
                        ? "The scheduling agent is running."
                        : summary(orders, held, config),
                repo.target(),
                config.concurrency().maxConcurrency(),
                orders,
                held,
                kept,
                active,
                runLog.landings(),
                pauses,
                state.today(pass.now),
                runLog.warnings(warnings));
    }

    private String whyHeld(Todo todo, Pass pass) {
        String blocked = reconciler
                .orderOf(todo.id())
                .map(Order::ending)
                .filter(ending -> ending.kind() == Ending.Kind.BLOCKED)
                .map(ending -> "\n" + ending.reason().lines().findFirst().orElse(""))
                .orElse("");
        return intake.whyNot(todo, pass)
                .map(reason -> reason + blocked)
                .orElseGet(() -> pass.snapshot.scheduler().isPresent()
                        ? "waits for the scheduling agent to give it an order"
                        : intake.runsPlanOf(todo)
                                .map(first -> "shares its plan with #" + first.id())
                                .orElse("is for the next run, as this one schedules only once"));
    }

    private String summary(List<Status.OrderView> orders, List<Status.HeldTodo> held, Config config) {
        if (state.paused != null) {
            return state.paused;
        }
        if (orders.isEmpty()) {
            return held.isEmpty()
                    ? "Nothing to do. Add a todo to " + config.brain().todos() + ", or type: noodle todo add TEXT"
                    : "No open todo may run now.";
        }
        Map<String, Long> counts =
                orders.stream().collect(Collectors.groupingBy(Status.OrderView::state, Collectors.counting()));
        return Stream.of("running", "landing", "queued", "waiting", "failed", "blocked", "cancelled")
                .filter(counts::containsKey)
                .map(state -> counts.get(state) + " " + state)
                .collect(joining(", ", "", "."));
    }

    /** The last status of a run. */
    static Status stopped(Status status) {
        return new Status(
                status.format(),
                false,
                status.mode(),
                "stopped",
                status.summary(),
                status.target(),
                status.maxConcurrency(),
                status.orders(),
                status.held(),
                status.kept(),
                status.active(),
                status.landed(),
                status.providers(),
                status.today(),
                status.warnings());
    }
}
