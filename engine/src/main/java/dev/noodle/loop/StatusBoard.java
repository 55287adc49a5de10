package dev.noodle.loop;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import dev.noodle.config.Mode;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Format;
import dev.noodle.files.Json;
import dev.noodle.files.Records;
import dev.noodle.landing.Site;
import dev.noodle.orders.Ending;
import dev.noodle.orders.Order;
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
final class StatusBoard {
    static final String LANE = ".files";

    private static final Duration LEAST_GAP = Duration.ofMillis(100);

    private final Site site;
    private final Book book;
    private final Reconciler reconciler;
    private final Intake intake;
    private final Standing standing;
    private final ProviderHealth health;
    private final News news;
    private final Lanes lanes;
    private final Reporter reporter;
    private @Nullable Status written;
    private List<Object> reported = List.of();
    private Instant due = Instant.EPOCH;

    StatusBoard(
            Site site,
            Book book,
            Reconciler reconciler,
            Intake intake,
            Standing standing,
            ProviderHealth health,
            News news,
            Lanes lanes,
            Reporter reporter) {
        this.site = site;
        this.book = book;
        this.reconciler = reconciler;
        this.intake = intake;
        this.standing = standing;
        this.health = health;
        this.news = news;
        this.lanes = lanes;
        this.reporter = reporter;
    }

    /** Whether it is time to publish again. The longer a backlog takes to describe, the less often that is. */
    boolean due(Round round) {
        if (round.now.isBefore(due)) {
            round.wakeAt(due);
        }
        return !round.now.isBefore(due);
    }

    void publish(Status status, Round round) {
        List<ObjectNode> events = news.takeUnlogged();
        if (!events.isEmpty()) {
            lanes.run(LANE, () -> EventLog.record(site.project(), events));
        }
        boolean changed = !status.equals(written);
        if (changed) {
            written = status;
            due = round.now
                    .plus(LEAST_GAP)
                    .plusMillis((status.orders().size() + status.held().size()) / 2);
            List<Order> orders = book.all();
            lanes.run(LANE, () -> {
                AtomicFiles.write(site.project().runtime(Status.FILE), Records.write(status));
                AtomicFiles.write(
                        site.project().runtime("orders.json"), Json.line(Views.projection(orders, round.now)));
            });
        }
        // Equal parts are the same objects, so this costs nothing.
        List<Object> files = List.of(round.snapshot.plans(), round.snapshot.skills(), round.snapshot.backlog());
        if (changed || !files.equals(reported)) {
            reported = files;
            reporter.status(status);
        }
    }

    Status build(Round round, Dispatcher.Pass pass, boolean scheduling, List<String> moreWarnings) {
        Config config = round.config();
        List<Status.OrderView> orders = new ArrayList<>();
        List<Status.OrderView> kept = new ArrayList<>();
        for (Order order : book.all()) {
            if (order.step() != Order.Step.RELEASING) {
                boolean shown = order.ending() == null
                        || !order.running().isEmpty()
                        || order.hold() != null
                        || (order.ending().kind() == Ending.Kind.FAILED
                                && (order.step() != Order.Step.CLOSED || reconciler.claims(order)));
                (shown ? orders : kept).add(Views.of(order, pass.waitOf(order), news::activity));
            }
        }
        Set<String> placed = new HashSet<>();
        intake.candidates().forEach(todo -> {
            placed.add(todo.id());
            orders.add(Views.of(todo, pass.waitOf(todo), config.mode() == Mode.MANUAL));
        });
        orders.forEach(order -> placed.add(requireNonNullElse(order.todo(), "")));
        List<Status.HeldTodo> held = round.snapshot.backlog().inWorkOrder().stream()
                .filter(todo -> !placed.contains(todo.id()))
                .map(todo -> new Status.HeldTodo(todo.id(), todo.title(), whyHeld(todo, round)))
                .toList();
        List<String> active = orders.stream()
                .filter(order -> order.stages().stream().anyMatch(stage -> stage.session() != null))
                .map(Status.OrderView::id)
                .toList();
        List<Status.ProviderPause> pauses = health.pauses(round.now);
        List<String> warnings = new ArrayList<>(round.snapshot.warnings());
        warnings.addAll(moreWarnings);
        round.snapshot
                .brokenPipeline()
                .or(book::save)
                .or(round.policy::dayCapped)
                .ifPresent(warnings::add);
        pauses.forEach(pause -> warnings.add(pause.reason()));
        warnings.addAll(Blindness.of(config, book.all()));
        book.all().stream()
                .filter(order ->
                        !order.startable().isEmpty() && round.policy.dayCapped().isEmpty())
                .forEach(order ->
                        round.policy.capped(order).ifPresent(cap -> warnings.add(order.id() + " waits. " + cap)));
        if (config.git().branch() != null && !config.git().branch().equals(site.target())) {
            warnings.add("git.branch applies at the next start. Until then, work lands on " + site.target() + ".");
        }
        boolean moving = scheduling
                || orders.stream()
                        .anyMatch(order ->
                                order.state().equals("running") || order.state().equals("landing"));
        return new Status(
                Format.VERSION,
                true,
                config.mode().word(),
                standing.paused != null ? "paused" : moving ? "running" : "idle",
                scheduling && orders.isEmpty() && standing.paused == null
                        ? "The scheduling agent is running."
                        : summary(orders, held, config),
                site.target(),
                config.concurrency().maxConcurrency(),
                orders,
                held,
                kept,
                active,
                news.landings(),
                pauses,
                standing.today(round.now),
                news.warnings(warnings));
    }

    private String whyHeld(Todo todo, Round round) {
        String blocked = reconciler
                .orderOf(todo.id())
                .map(Order::ending)
                .filter(ending -> ending.kind() == Ending.Kind.BLOCKED)
                .map(ending -> "\n" + ending.reason().lines().findFirst().orElse(""))
                .orElse("");
        return intake.whyNot(todo, round)
                .map(reason -> reason + blocked)
                .orElseGet(() -> round.snapshot.scheduler().isPresent()
                        ? "waits for the scheduling agent to give it an order"
                        : intake.runsPlanOf(todo)
                                .map(first -> "shares its plan with #" + first.id())
                                .orElse("is for the next run, as this one schedules only once"));
    }

    private String summary(List<Status.OrderView> orders, List<Status.HeldTodo> held, Config config) {
        if (standing.paused != null) {
            return standing.paused;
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
