package dev.noodle.loop;

import dev.noodle.agents.Cost;
import dev.noodle.agents.SessionResult;
import dev.noodle.events.EngineEvent;
import dev.noodle.events.EngineListener;
import dev.noodle.events.EventBus;
import dev.noodle.loop.effects.StageRunner;
import dev.noodle.orders.BranchContents;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.orders.Stage;
import dev.noodle.orders.StageReport;
import dev.noodle.orders.TargetHealth;
import dev.noodle.orders.TransitionFacts;
import dev.noodle.schedule.SampleProject;
import dev.noodle.schedule.Snapshot;
import dev.noodle.schedule.TriggerSchedule;
import dev.noodle.state.LoopState;
import dev.noodle.state.OrderStore;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The loop's scheduling parts over a project in memory, with a clock of the test's own and sessions that never run. */
final class SampleLoop {
    final SampleProject sample;
    final LoopState state;
    final AccountLink account;
    final ProviderHealth health;
    final List<String> started = new ArrayList<>();
    final List<StageRunner.Launch> launches = new ArrayList<>();
    final List<String> events = new ArrayList<>();
    final LiveOrders live;
    final Intake intake;
    private final EditDebouncer debouncer;
    private final Dispatcher dispatcher;
    private Snapshot snapshot;
    String target = "";
    Instant now = SampleProject.NOW;

    /** Every provider is a shell command that exists, and {@code execute} is the only stage. */
    SampleLoop(String settings, String todos) {
        this(new SampleProject(), settings, todos);
    }

    SampleLoop(SampleProject sample, String settings, String todos) {
        this.sample = sample;
        state = new LoopState(sample.project);
        account = new AccountLink(sample.project, state);
        health = new ProviderHealth(sample.project, state, account);
        Stream.of("one", "two").forEach(name -> sample.program(name));
        snapshot = sample.write(
                        ".noodle.toml",
                        "mode = 'auto'\npipeline.stages = ['execute']\nrouting.defaults.provider = 'one'\n"
                                + "agents.one.command = ['./one']\nagents.two.command = ['./two']\n" + settings)
                .todos(todos)
                .snapshot();
        EventBus bus = new EventBus(sample.project.diagnostics(), Clock.fixed(now, ZoneOffset.UTC));
        bus.add(new EngineListener() {
            @Override
            public void onEvent(EngineEvent event) {
                events.add(event.word());
            }
        });
        live = new LiveOrders(
                new OrderStore(sample.project),
                all -> new TransitionFacts(
                        snapshot.config(), state.today(now), now, TargetHealth.of(target, all), account.others()),
                (order, effect) -> {},
                bus,
                state);
        debouncer = new EditDebouncer(snapshot);
        TodoReconciler reconciler = new TodoReconciler(live, debouncer, snapshot.backlog());
        intake = new Intake(
                live, reconciler, debouncer, new TriggerSchedule(sample.project), edit -> {}, Engine.Until.STOPPED);
        dispatcher = new Dispatcher(
                sample.project,
                live,
                reconciler,
                intake,
                debouncer,
                state,
                health,
                account,
                new OrderIdClaims(),
                (order, pass) -> true,
                (order, stage, launch) -> {
                    started.add(order.id());
                    launches.add(launch);
                });
    }

    private TransitionFacts policy() {
        return live.policy();
    }

    /** Makes one pass, this long after the last. */
    Pass pass(Duration later) {
        now = now.plus(later);
        account.look(snapshot.config(), now);
        Pass pass = new Pass(sample.project, snapshot, policy(), "main", live::has);
        live.reconsider(pass);
        intake.catchUp(pass);
        dispatcher.run(pass);
        account.publish(pass, live.all());
        return pass;
    }

    Pass pass() {
        return pass(Duration.ZERO);
    }

    void save(String todos) {
        snapshot = sample.todos(todos).snapshot();
        debouncer.see(snapshot, now);
    }

    Order order(String id) {
        return live.find(id).orElseThrow();
    }

    /** Ends the order's session, which has changed nothing. */
    void end(String id, StageReport.Outcome outcome) {

        live.apply(id, new Event.SessionEnded(session(id).id(), StageReport.without(outcome, "It ended.")));
    }

    /** Why a todo, or its order, has no session. */
    String reason(String todo) {
        Dispatcher.Slots slots = dispatcher.look(new Pass(sample.project, snapshot, policy(), "main", live::has));
        return live.find("todo-" + todo)
                .flatMap(slots::waitOf)
                .orElseGet(() -> slots.waitOf(snapshot.backlog().find(todo).orElseThrow()))
                .reason();
    }

    /** Ends the order's session, which has changed this file. */
    void work(String id, String file) {
        BranchContents work = new BranchContents(
                "base",
                file,
                file,
                file,
                file.startsWith("brain/") ? BranchContents.Reach.BRAIN : BranchContents.Reach.CODE,
                List.of(file),
                1,
                1,
                List.of(),
                List.of(),
                List.of(),
                null,
                List.of());
        live.apply(
                id,
                new Event.SessionEnded(
                        session(id).id(),
                        new StageReport(
                                StageReport.Outcome.SUCCEEDED,
                                "",
                                null,
                                null,
                                null,
                                false,
                                0,
                                Duration.ofSeconds(1),
                                work,
                                null,
                                List.of(),
                                List.of(),
                                List.of())));
    }

    void outage(String id) {
        turnAway(id, SessionResult.Kind.OUTAGE);
    }

    void turnAway(String id, SessionResult.Kind kind) {
        health.sessionEnded(
                session(id).provider(),
                new SessionResult(kind, "API Error: 529", Cost.UNKNOWN, 0, Duration.ZERO, null, List.of(), List.of()),
                policy());
        end(id, StageReport.Outcome.DEFERRED);
    }

    Stage.Session session(String id) {
        return order(id).stages().get(order(id).running().get(0)).session();
    }
}
