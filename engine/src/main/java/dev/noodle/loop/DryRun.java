package dev.noodle.loop;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.jobs.JobLauncher;
import dev.noodle.brain.plans.PlanStatus;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.BacklogFile;
import dev.noodle.checkout.Checkout;
import dev.noodle.checkout.Preflight;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.InboxFiles;
import dev.noodle.files.Failures;
import dev.noodle.files.FormatVersion;
import dev.noodle.files.Json;
import dev.noodle.files.JsonLinesFile;
import dev.noodle.git.Repository;
import dev.noodle.loop.input.SnapshotLoader;
import dev.noodle.orders.Assignment;
import dev.noodle.orders.Ending;
import dev.noodle.orders.Order;
import dev.noodle.repo.OrderBranches;
import dev.noodle.schedule.OrderFactory;
import dev.noodle.schedule.ProposedOrder;
import dev.noodle.schedule.Snapshot;
import dev.noodle.schedule.TodoReadiness;
import dev.noodle.schedule.TriggerSchedule;
import dev.noodle.state.LoopState;
import dev.noodle.state.Recovery;
import dev.noodle.status.OrderViews;
import dev.noodle.status.Status;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** What the loop would do, worked out without changing anything. */
public final class DryRun {
    private DryRun() {}

    /** {@code orders} are those under way and then those that would be made; {@code held} says why other todos get none. */
    public record Outlook(
            List<Order> orders, List<Status.HeldTodo> held, boolean schedulingAgent, List<String> warnings) {}

    /** The orders that earlier runs left. */
    private static List<Order> orders(Project project, Repository repository, Config config) {
        LoopState.checkFormat(project);
        return Recovery.orders(project, repository, config, false).stream()
                .filter(order -> order.step() != Order.Step.RELEASING)
                .toList();
    }

    /** The status where no loop has left one: the orders that git and {@code .noodle} know of. */
    public static Status status(Project project, Repository repository, Config config, boolean starting) {
        List<Order> orders = orders(project, repository, config);
        Map<Boolean, List<Status.OrderView>> shown = orders.stream()
                .collect(Collectors.partitioningBy(
                        order -> order.ending() == null || order.ending().kind() == Ending.Kind.FAILED,
                        Collectors.mapping(OrderViews::of, Collectors.toList())));
        String target = Optional.ofNullable(config.git().branch())
                .or(() -> orders.stream()
                        .map(order -> order.assignment().target())
                        .findFirst())
                .or(() -> Checkout.branch(repository))
                .orElse("");
        return new Status(
                FormatVersion.VERSION,
                starting,
                config.mode().word(),
                starting ? "running" : "stopped",
                starting ? "It is starting." : "",
                target,
                config.concurrency().maxConcurrency(),
                requireNonNull(shown.get(true)),
                List.of(),
                requireNonNull(shown.get(false)),
                List.of(),
                List.of(),
                List.of(),
                new LoopState(project).today(Instant.now()),
                config.warnings());
    }

    public static Outlook of(Project project) {
        Config config = Config.load(project);
        try (Repository repository = Repository.open(project.root(), project.environment())) {
            List<Order> known = orders(project, repository, config);
            Backlog backlog = BacklogFile.of(project, config).read();
            Snapshot snapshot = SnapshotLoader.first(project, config, backlog, OrderBranches.ids(repository));
            Instant now = Instant.now();
            OrderFactory factory = new OrderFactory(
                    project,
                    snapshot,
                    Preflight.target(repository, config, Optional.empty()),
                    id -> known.stream().anyMatch(order -> order.id().equals(id)),
                    now);
            Map<String, Order> orders = new LinkedHashMap<>();
            known.stream().filter(order -> order.ending() == null).forEach(order -> orders.put(purpose(order), order));
            // One whose todo may run again goes on where it ended.
            known.stream()
                    .filter(order -> order.ending() != null
                            && Optional.ofNullable(order.assignment().todo())
                                    .flatMap(ref -> backlog.find(ref.id())
                                            .filter(todo -> todo.title().equals(ref.title())))
                                    .filter(todo ->
                                            TodoReadiness.whyNot(todo, snapshot).isEmpty())
                                    .isPresent())
                    .forEach(order -> addNew(orders, order));
            List<String> warnings = new ArrayList<>(snapshot.warnings());
            proposals(project, warnings).ifPresent(file -> {
                ProposedOrder.Batch batch =
                        ProposedOrder.read(file, snapshot, new JobLauncher(project, () -> config).usable());
                warnings.addAll(batch.refusals());
                batch.orders().stream()
                        .filter(proposal -> !orders.containsKey("order " + factory.idOf(proposal)))
                        .filter(proposal -> proposal.todo(backlog)
                                .flatMap(todo -> TodoReadiness.whyNot(todo, snapshot))
                                .isEmpty())
                        .forEach(proposal -> addNew(orders, factory.forProposal(proposal)));
            });
            Intake.ready(snapshot).forEach(todo -> addNew(orders, factory.forTodo(todo)));
            snapshot.plans().all().stream()
                    .filter(plan -> plan.status() == PlanStatus.FEEDBACK)
                    .forEach(plan -> addNew(orders, factory.forRevision(plan)));
            TriggerSchedule triggers = new TriggerSchedule(project);
            snapshot.skills().all().stream()
                    .filter(skill -> !skill.name().equals(Snapshot.SCHEDULER)
                            && triggers.next(skill, now)
                                    .filter(time -> !time.isAfter(now))
                                    .isPresent())
                    .forEach(skill -> addNew(orders, factory.forTrigger(skill, "")));
            List<Status.HeldTodo> held = backlog.inWorkOrder().stream()
                    .flatMap(todo -> TodoReadiness.whyNot(todo, snapshot)
                            .map(reason -> new Status.HeldTodo(todo.id(), todo.title(), reason))
                            .stream())
                    .toList();
            return new Outlook(
                    List.copyOf(orders.values()), held, snapshot.scheduler().isPresent(), warnings);
        }
    }

    private static Optional<JsonNode> proposals(Project project, List<String> warnings) {
        String text = String.join("\n", JsonLinesFile.lines(project.runtime(InboxFiles.ORDERS)));
        try {
            return text.isEmpty() ? Optional.empty() : Optional.of(Json.read(text));
        } catch (IOException e) {
            warnings.add(InboxFiles.ORDERS + " is not JSON, and would be set aside: " + Failures.firstLine(e));
            return Optional.empty();
        }
    }

    private static void addNew(Map<String, Order> orders, Order order) {
        orders.putIfAbsent(purpose(order), order);
    }

    /** The loop has one order at a time for each todo, revised plan and triggered skill. */
    private static String purpose(Order order) {
        Assignment assignment = order.assignment();
        return assignment.todo() != null
                ? "todo " + assignment.todo().id()
                : switch (assignment.kind()) {
                    case REVISION -> "plan " + requireNonNull(assignment.plan()).name();
                    case TRIGGERED -> "skill " + order.stages().get(0).task().skill();
                    case WORK, PLANNING -> "order " + order.id();
                };
    }
}
