package dev.noodle.loop;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.BacklogFile;
import dev.noodle.checkout.Checkout;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.InboxFiles;
import dev.noodle.events.EventBus;
import dev.noodle.files.Failures;
import dev.noodle.files.Json;
import dev.noodle.files.JsonLinesFile;
import dev.noodle.loop.input.SnapshotLoader;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.orders.Spend;
import dev.noodle.orders.TransitionFacts;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.schedule.Snapshot;
import dev.noodle.schedule.TodoReadiness;
import dev.noodle.schedule.TriggerSchedule;
import dev.noodle.state.LoopState;
import dev.noodle.state.OpenProject;
import dev.noodle.state.OrderStore;
import dev.noodle.status.Status;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Works out what the loop would do. It asks the loop's own {@link Intake}, with orders that live only in memory and
 * have no effects.
 */
public final class DryRun {
    private DryRun() {}

    /** {@code orders} are those under way and then those that would be made; {@code held} says why other todos get none. */
    public record Outlook(
            List<Order> orders, List<Status.HeldTodo> held, boolean schedulingAgent, List<String> warnings) {}

    public static Outlook of(Project project, Clock clock) {
        try (OpenProject open = OpenProject.open(project, Config.load(project))) {
            return of(open, clock);
        }
    }

    private static Outlook of(OpenProject open, Clock clock) {
        ProjectRepo repo = open.repo();
        Project project = repo.project();
        Checkout checkout = new Checkout(repo, notice -> {});
        Backlog committed = checkout.committedBacklog();
        Snapshot snapshot = SnapshotLoader.first(
                repo,
                checkout.withDroppedTicks(BacklogFile.of(project, repo.config()).read()),
                UnaryOperator.identity());
        TransitionFacts policy = new TransitionFacts(repo.config(), Spend.NONE, clock.instant());
        LiveOrders live = new LiveOrders(
                OrderStore.discarding(project),
                all -> policy,
                (order, effect) -> {},
                new EventBus(project.diagnostics(), clock),
                new LoopState(project));
        open.orders().forEach(order -> live.add(order, new Event.Reconsidered()));
        EditDebouncer debouncer = new EditDebouncer(snapshot);
        TodoReconciler reconciler = new TodoReconciler(live, debouncer, committed);
        Intake intake = new Intake(
                live, reconciler, debouncer, new TriggerSchedule(project, false), edit -> {}, Engine.Until.STOPPED);
        // An edit of a live order's todo counts only once a later pass has seen it too.
        reconciler.run(new Pass(
                project,
                snapshot,
                new TransitionFacts(policy.config(), Spend.NONE, Instant.EPOCH),
                repo.target(),
                live::has));
        Pass pass = new Pass(project, snapshot, policy, repo.target(), live::has);
        intake.catchUp(pass);
        List<String> warnings = new ArrayList<>(snapshot.warnings());
        proposals(project, warnings)
                .ifPresent(file ->
                        warnings.addAll(intake.proposeAll(file, open.sessions().runtimes(), pass)));
        intake.candidates().toList().stream()
                .filter(todo -> intake.whyNot(todo, pass).isEmpty())
                .forEach(todo -> reconciler.admit(pass.factory.forTodo(todo), pass));
        intake.run(pass, false);
        List<Status.HeldTodo> held = snapshot.backlog().inWorkOrder().stream()
                .flatMap(
                        todo -> TodoReadiness.whyNot(todo, snapshot)
                                .map(reason -> new Status.HeldTodo(todo.id(), todo.title(), reason))
                                .stream())
                .toList();
        return new Outlook(
                live.all().stream().filter(order -> order.ending() == null).toList(),
                held,
                snapshot.scheduler().isPresent(),
                warnings);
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
}
