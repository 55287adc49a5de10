package dev.noodle.loop;

import dev.noodle.agents.Providers;
import dev.noodle.brain.plans.FileScope;
import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.plans.PlanStatus;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import dev.noodle.config.Mode;
import dev.noodle.config.Project;
import dev.noodle.loop.effects.StageRunner;
import dev.noodle.orders.BudgetShares;
import dev.noodle.orders.Event;
import dev.noodle.orders.History;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Task;
import dev.noodle.schedule.Route;
import dev.noodle.schedule.TodoReadiness;
import dev.noodle.state.LoopState;
import dev.noodle.state.SessionIds;
import dev.noodle.status.WaitReason;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** Gives free slots to what may run, and knows why the rest waits. Orders that have begun go before new ones. */
final class Dispatcher {
    /** Each finished order keeps a worktree until it lands, so agents may get only this far ahead of the queue. */
    private static final int MAX_UNLANDED = 32;
    /** Without gates, a long queue saves nothing by going together, and only costs more worktrees. */
    private static final int MAX_UNLANDED_UNGATED = 6;

    private final Project project;
    private final LiveOrders live;
    private final TodoReconciler reconciler;
    private final Intake intake;
    private final EditDebouncer debouncer;
    private final LoopState state;
    private final ProviderHealth health;
    private final AccountLink account;
    private final OrderIdClaims claims;
    private final BiPredicate<Order, Pass> ticketRead;
    private final StageStarter starter;

    /** Starts the session that an order has just been given. */
    interface StageStarter {
        void start(Order order, int stage, StageRunner.Launch launch);
    }

    Dispatcher(
            Project project,
            LiveOrders live,
            TodoReconciler reconciler,
            Intake intake,
            EditDebouncer debouncer,
            LoopState state,
            ProviderHealth health,
            AccountLink account,
            OrderIdClaims claims,
            BiPredicate<Order, Pass> ticketRead,
            StageStarter starter) {
        this.project = project;
        this.live = live;
        this.reconciler = reconciler;
        this.intake = intake;
        this.debouncer = debouncer;
        this.state = state;
        this.health = health;
        this.account = account;
        this.claims = claims;
        this.ticketRead = ticketRead;
        this.starter = starter;
    }

    /** Only tells why things wait. */
    Slots look(Pass pass) {
        return new Slots(pass);
    }

    /** Starts what it can. */
    void run(Pass pass) {
        Slots slots = new Slots(pass);
        live.all().stream()
                .sorted(Comparator.comparing(order -> !order.begun()))
                .forEach(order -> slots.start(order.id()));
        for (Iterator<Todo> todos = intake.candidates().iterator();
                todos.hasNext() && slots.whyNoNewOrder().isEmpty(); ) {
            Todo todo = todos.next();
            if (slots.whyWaits(todo).isPresent()) {
                continue;
            }
            if (!slots.accountAllows()) {
                break;
            }
            if (slots.claimed(pass.team.claim(todo))) {
                Order order = pass.factory.forTodo(todo);
                reconciler.admit(order, pass);
                slots.start(order.id());
            }
        }
    }

    /** One look at who may run. */
    final class Slots {
        private final Pass pass;
        private final Config config;
        private final Optional<WaitReason> everything;
        private final Optional<WaitReason> backedUp;

        private final Map<Boolean, Optional<WaitReason>> firstStage = new HashMap<>();

        private int running;
        private BudgetShares shares;

        private Slots(Pass pass) {
            this.pass = pass;
            config = pass.config();
            List<Order> orders = live.all();
            count();
            everything = live.save()
                    .or(pass.policy::dayCapped)
                    .map(WaitReason::forPerson)
                    .or(() -> Optional.ofNullable(state.paused).map(WaitReason::forTurn));
            long inReview = orders.stream().filter(pass.policy::inReview).count();
            long unlanded = orders.stream()
                    .filter(order -> order.hold() == null
                            && (order.step() == Order.Step.GATES || order.step() == Order.Step.LANDING))
                    .count();
            int most = config.concurrency().maxInReview();
            backedUp = most > 0 && inReview >= most
                    ? Optional.of(WaitReason.forTurn(
                            "As many orders wait for you as concurrency.max_in_review allows. See: noodle review"))
                    : Optional.of(WaitReason.forTurn("Finished orders are waiting to land first."))
                            .filter(wait -> unlanded
                                    >= Math.max(
                                            config.gates().isEmpty() ? MAX_UNLANDED_UNGATED : MAX_UNLANDED,
                                            config.concurrency().maxConcurrency()));
        }

        private void count() {
            List<Order> orders = live.all();
            running = orders.stream().mapToInt(order -> order.running().size()).sum();
            shares = new BudgetShares(pass.policy, orders, state.schedulerShare);
        }

        /**
         * It is asked late, since a loop that asks gets in the account's line, where others may have to wait for it. Only
         * the claim comes later, so that a teammate can take what has to wait here.
         */
        private boolean accountAllows() {
            return account.ask(pass, running, shares).isEmpty();
        }

        private Optional<WaitReason> accountWait() {
            return account.whyWaits(pass, running, shares).map(WaitReason::forTurn);
        }

        /** What is being claimed keeps a slot and its turn, so that a clone claims no more than it can start. */
        private boolean claimed(boolean held) {
            if (!held) {
                running++;
                account.keepTurn();
            }
            return held;
        }

        private void start(String id) {
            for (int index : live.find(id).map(Order::startable).orElse(List.of())) {
                Order order = live.find(id).orElseThrow();
                Route route = route(order, index);
                if (whyWaits(order, order.stages().get(index), route).isEmpty()
                        && accountAllows()
                        && claimed(pass.team.claim(order) && ticketRead.test(order, pass))) {
                    dispatch(
                            order,
                            index,
                            new StageRunner.Launch(
                                    pass.snapshot,
                                    route,
                                    budget(order, route),
                                    pass.policy.target().red().orElse(null)));
                    count();
                }
            }
        }

        private void dispatch(Order order, int index, StageRunner.Launch launch) {
            Route route = launch.route();
            String session = SessionIds.newId(order.workspace(index), pass.now);
            if (!account.claim(pass, live.all(), session, launch.budget())) {
                return;
            }
            live.dispatch(
                    order.id(),
                    new Event.Dispatched(
                            index, session, route.provider(), route.model(), route.runtime(), launch.budget()),
                    dispatched -> starter.start(dispatched, index, launch));
        }

        /** Nothing is set aside for a command, whose spending no cap can see. */
        private Config.Cap budget(Order order, Route route) {
            return Providers.metered(config, route.provider())
                    ? shares.share(
                            order,
                            intake.candidates()
                                    .limit(config.concurrency().maxConcurrency())
                                    .count())
                    : new Config.Cap(null, null);
        }

        private Route route(Order order, int index) {
            Task task = order.stages().get(index).task();
            Route route = Route.of(
                    task,
                    pass.snapshot,
                    order.history().lastWriter().map(History.Run::provider),
                    () -> Providers.installed(project, config));
            Config.Choice stronger = config.routing().escalate();
            boolean lastAttempt = order.counts().attempts() > 0
                    && order.counts().attempts() + 1 >= config.limits().attempts();
            if (stronger != null && lastAttempt && !task.readOnly() && route.run() == null) {
                route = route.to(
                        stronger,
                        "The last attempt went to " + stronger.provider()
                                + (stronger.model() == null ? "" : " with " + stronger.model())
                                + " (routing.escalate).");
            }
            return health.orFallback(route, pass);
        }

        private Route route(Task first) {
            return health.orFallback(Route.of(first, pass.snapshot, Optional.empty(), List::of), pass);
        }

        private Optional<WaitReason> whyWaits(Order order, Stage stage, Route route) {
            return everything
                    .or(() -> pass.policy.capped(order).map(WaitReason::forPerson))
                    .or(() -> whyWaits(stage.task(), route))
                    .or(() -> Optional.ofNullable(stage.notBefore())
                            .filter(time -> !pass.reached(time))
                            .map(time -> WaitReason.forPerson("Its last session failed. It tries again "
                                    + WaitReason.clock(time, pass.now) + " (limits.retry_delay).")))
                    .or(() -> claims.holder(order.id())
                            .map(session -> WaitReason.forTurn("The session " + session + " has claimed it.")))
                    .or(() -> order.begun()
                            // Of two that have both begun, as after a retry, neither may wait for the other to land.
                            ? overlap(
                                    order.declaredFiles(),
                                    other -> !other.id().equals(order.id())
                                            && !other.running().isEmpty())
                            : backedUp.or(() -> overlap(order.declaredFiles(), Order::begun)))
                    .or(() -> pass.team.whyWaits(order))
                    .or(() -> rivalResolver(order))
                    .or(this::noSlot)
                    .or(() -> shares.taken(order).map(WaitReason::forTurn));
        }

        private Optional<WaitReason> whyWaits(Task task, Route route) {
            if (!task.skill().isEmpty()
                    && pass.snapshot.skills().find(task.skill()).isEmpty()) {
                return Optional.of(WaitReason.forPerson("There is no skill " + task.skill() + ". See: noodle skills"));
            }
            return health.waitFor(route.provider(), pass);
        }

        /** Of two orders that resolve conflicts in one file at once, only one could land, and the other's session would be wasted. */
        private Optional<WaitReason> rivalResolver(Order order) {
            List<String> contested = order.work().conflicted();
            return contested.isEmpty() || order.counts().races() == 0
                    ? Optional.empty()
                    : live.all().stream()
                            .filter(other -> !other.id().equals(order.id())
                                    && other.counts().races() > 0
                                    && other.ending() == null
                                    && other.hold() == null)
                            .filter(other -> !other.running().isEmpty()
                                    || (other.work().conflicted().isEmpty()
                                            && pass.policy.capped(other).isEmpty()))
                            .filter(other -> other.work().files().stream()
                                    .anyMatch(file ->
                                            contested.stream().anyMatch(path -> ("/" + path).endsWith("/" + file))))
                            .findFirst()
                            .map(other -> WaitReason.forTurn(
                                    "It conflicts in the same files as " + other.id() + ", which goes first."));
        }

        private Optional<WaitReason> noSlot() {
            return running < config.concurrency().maxConcurrency()
                    ? Optional.empty()
                    : Optional.of(WaitReason.forTurn("It is in line until a running session ends."));
        }

        private Optional<WaitReason> overlap(List<String> files, Predicate<Order> rival) {
            return files.isEmpty()
                    ? Optional.empty()
                    : live.all().stream()
                            .filter(other -> rival.test(other)
                                    && other.ending() == null
                                    && FileScope.overlap(files, other.declaredFiles()))
                            .findFirst()
                            .map(other -> WaitReason.forTurn(
                                    "Its plan shares files with that of " + other.id() + ", which goes first."));
        }

        private Optional<WaitReason> whyNoNewOrder() {
            return everything
                    .or(() -> backedUp)
                    .or(this::noSlot)
                    .or(() -> shares.dayTaken().map(WaitReason::forTurn));
        }

        private Optional<WaitReason> whyWaits(Todo todo) {
            if (config.mode() == Mode.MANUAL) {
                return Optional.of(WaitReason.forPerson(Hold.start(todo.id()).reason()));
            }
            if (!debouncer.settled(todo, pass) || !todo.identified()) {
                return Optional.of(WaitReason.forTurn(
                        todo.identified() ? "It was edited a moment ago." : "It has yet to be given its id."));
            }
            Optional<Plan> plan = TodoReadiness.planOf(todo).flatMap(pass.snapshot.plans()::get);
            return firstStage
                    .computeIfAbsent(TodoReadiness.needsPlan(todo), planning -> {
                        Task task = pass.factory.firstTask(todo);
                        // An order keeps the stages that it was made with, and a skill that is missing can't say
                        // whether it may write.
                        return pass.snapshot
                                .brokenPipeline()
                                .map(WaitReason::forPerson)
                                .or(() -> whyWaits(task, route(task)));
                    })
                    .or(() -> pass.team.whyWaits(todo))
                    .or(() -> plan.flatMap(found -> intake.whyNot(todo, pass)
                            .map(reason -> WaitReason.forTurn("It " + reason + "."))
                            .or(() -> unsettled(found))
                            .or(() -> overlap(found.declaredFiles(), Order::begun))));
        }

        /** An approved plan is whole, or its hash would not match. */
        private Optional<WaitReason> unsettled(Plan plan) {
            return plan.status() == PlanStatus.APPROVED || debouncer.settled(plan, pass)
                    ? Optional.empty()
                    : Optional.of(WaitReason.forTurn("Its plan was edited a moment ago."));
        }

        /** Why a todo that is ready has no order yet. */
        WaitReason waitOf(Todo todo) {
            return everything
                    .or(() -> whyWaits(todo))
                    .or(this::whyNoNewOrder)
                    .or(this::accountWait)
                    .orElse(WaitReason.forTurn("It is in line."));
        }

        Optional<WaitReason> waitOf(Order order) {
            return order.startable().stream()
                    .findFirst()
                    .flatMap(index -> whyWaits(order, order.stages().get(index), route(order, index))
                            .or(this::accountWait));
        }
    }
}
