package dev.noodle.loop;

import dev.noodle.agents.Sessions;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.checkout.Checkout;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.SpendingLog;
import dev.noodle.events.EngineListener;
import dev.noodle.events.EventBus;
import dev.noodle.landing.Lander;
import dev.noodle.landing.MergeQueue;
import dev.noodle.loop.effects.EffectRunner;
import dev.noodle.loop.effects.KeyedExecutor;
import dev.noodle.loop.effects.StageRunner;
import dev.noodle.loop.input.SnapshotLoader;
import dev.noodle.loop.input.SnapshotPoller;
import dev.noodle.loop.messages.Mailbox;
import dev.noodle.loop.messages.Message;
import dev.noodle.orders.TargetHealth;
import dev.noodle.orders.TransitionFacts;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.schedule.TriggerSchedule;
import dev.noodle.state.LoopState;
import dev.noodle.state.OrderStore;
import dev.noodle.workspace.GateRunner;
import java.time.Clock;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes the loop's parts, and gives each what it needs. Unless one says otherwise, it is for the loop's thread alone. */
final class LoopWiring {
    private LoopWiring() {}

    /** {@code settings} is given each configuration that comes into force. */
    static LoopLifecycle assemble(
            ProjectRepo repo,
            Sessions sessions,
            Consumer<Config> settings,
            Engine.Until until,
            List<EngineListener> listeners,
            Clock clock) {
        Project project = repo.project();
        Mailbox mailbox = new Mailbox();
        EventBus events = new EventBus(project.diagnostics(), clock);
        LoopState state = new LoopState(project);
        AccountLink account = new AccountLink(project, state);

        // What works on other threads, and answers through the mailbox.
        KeyedExecutor executor = new KeyedExecutor(mailbox, project.diagnostics());
        Checkout checkout = new Checkout(repo, mailbox::warn);
        Backlog committed = checkout.committedBacklog();
        SnapshotLoader loader = new SnapshotLoader(repo, checkout);
        SnapshotPoller poller = new SnapshotPoller(repo, checkout, loader, mailbox);
        Lander.Listener answers =
                (list, moved) -> mailbox.send(new Message.LanderAnswered(list, moved ? loader.read(false) : null));
        GateRunner trials = new GateRunner(repo, mailbox::warn);
        MergeQueue queue = new MergeQueue(repo, checkout, trials, answers);
        TrackerLink trackers = new TrackerLink(
                repo::config,
                queue,
                // A class, since making a lambda would load the mirrors' classes.
                new Supplier<>() {
                    @Override
                    public Mirrors get() {
                        return new Mirrors(
                                repo, checkout, sessions.commands(), poller, executor, mailbox, queue, answers);
                    }
                });
        StageRunner stages = new StageRunner(repo, checkout, sessions, executor, poller, mailbox);
        EffectRunner effects = new EffectRunner(repo, stages, trials, trackers::lander, executor, mailbox);

        // The orders, and where they come from.
        SessionMeter meter = new SessionMeter(state, new SpendingLog(project));
        LiveOrders live = new LiveOrders(
                new OrderStore(project),
                all -> new TransitionFacts(
                        repo.config(),
                        meter.today(clock.instant()),
                        clock.instant(),
                        TargetHealth.of(loader.targetFingerprint(), all),
                        account.others()),
                effects::perform,
                events,
                state);
        TraceLink traces = new TraceLink(repo, mailbox::warn);
        live.watch(traces::changed);
        repo.jobs().observe(traces);
        EditDebouncer debouncer = new EditDebouncer(loader.latest());
        CurrentSnapshot current = new CurrentSnapshot(loader.latest(), debouncer, live, events, settings, queue::nudge);
        TeamLink team = new TeamLink(repo::config, new Supplier<>() {
            @Override
            public TeamMember get() {
                return new TeamMember(repo, checkout, queue, poller, mailbox, live, debouncer, events);
            }
        });
        Supplier<Pass> passes = () -> {
            account.look(current.get().config(), clock.instant());
            return new Pass(project, current.get(), live.policy(), repo.target(), live::has, team.teammates());
        };
        BacklogEditor editor = new BacklogEditor(checkout, debouncer, poller, executor, mailbox);
        TodoReconciler reconciler = new TodoReconciler(live, debouncer, committed);
        Intake intake = new Intake(live, reconciler, debouncer, new TriggerSchedule(project), editor::edit, until);

        WrongfulFailures wrongful = new WrongfulFailures(live, editor);

        // Who gets a session.
        RunLog runLog = new RunLog();
        ProviderHealth health = new ProviderHealth(project, state, account);
        OrderIdClaims claims = new OrderIdClaims();
        Dispatcher dispatcher = new Dispatcher(
                project,
                live,
                reconciler,
                intake,
                debouncer,
                state,
                health,
                account,
                claims,
                trackers::ready,
                stages::start);
        SchedulingAgent scheduler = new SchedulingAgent(
                project, sessions, executor, mailbox, poller, state, health, account, runLog, meter, events);

        // What comes in, and what goes out.
        RevertRequests reverts = new RevertRequests(repo, queue, executor, mailbox);
        OrderCommandHandler orders = new OrderCommandHandler(
                live, reconciler, intake, editor, scheduler, reverts, state, repo, stages::stop, sessions::runtimes);
        InboxHandler mail = new InboxHandler(
                project,
                intake,
                new CommandHandler(orders, current, state, events),
                editor,
                events,
                executor,
                sessions::runtimes);
        StageResults results = new StageResults(live, state, meter, claims, health, events);
        MessageHandler messages = new MessageHandler(
                current, mail, results, reconciler, intake, scheduler, trackers, team, editor, traces, passes);
        StatusBuilder status = new StatusBuilder(
                repo.target(),
                dispatcher,
                results,
                intake,
                scheduler,
                runLog,
                sessions::runtimes,
                config -> Stream.of(
                                current.warnings(),
                                scheduler.problem(config).stream().toList(),
                                checkout.slowHook().stream().toList(),
                                trackers.warnings(),
                                team.warnings(),
                                reverts.warnings(),
                                account.warnings(),
                                mail.refusals())
                        .flatMap(List::stream)
                        .toList());
        StatusPublisher publisher = new StatusPublisher(project, status, mail, executor);
        Housekeeping housekeeping = new Housekeeping(repo, executor);
        Stream.concat(listeners.stream(), Stream.of(runLog, trackers, intake, scheduler, health))
                .forEach(events::add);

        List<Consumer<Pass>> steps = List.of(
                team::begin,
                live::reconsider,
                pass -> wrongful.run(),
                reconciler::run,
                pass -> effects.open(),
                reverts::run,
                // A run that ended now would cut the hook off.
                pass -> checkout.slowHook().ifPresent(hook -> pass.busy()),
                pass -> intake.run(pass, state.paused != null),
                pass -> {
                    if (trackers.ready(pass)) {
                        dispatcher.run(pass);
                    }
                },
                team::end,
                pass -> trackers.run(pass, live.all()),
                pass -> {
                    if (!editor.editing()) {
                        scheduler.run(
                                pass,
                                live.all(),
                                until == Engine.Until.ONCE,
                                debouncer::settled,
                                () -> status.mise(pass, status.status(pass)));
                    }
                },
                pass -> account.publish(pass, live.all()),
                pass -> state.save(),
                publisher::run,
                pass -> housekeeping.run(pass, live, state));
        return new LoopLifecycle(
                repo,
                new Loop(mailbox, messages, steps, poller, until, clock),
                messages,
                effects,
                executor,
                publisher,
                runLog,
                account);
    }
}
