package dev.noodle.loop;

import dev.noodle.agents.Providers;
import dev.noodle.brain.plans.FileScope;
import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.plans.PlanStatus;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import dev.noodle.config.Mode;
import dev.noodle.config.Project;
import dev.noodle.orders.Allowances;
import dev.noodle.orders.History;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Task;
import dev.noodle.schedule.Readiness;
import dev.noodle.schedule.Route;
import dev.noodle.trackers.mirror.PullNotes;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Gives free slots to what may run, and knows why the rest waits. Orders that have begun go before new ones. */
final class Dispatcher {
    /** Each finished order keeps a worktree until it lands, so agents may get only this far ahead of the queue. */
    private static final int MAX_UNLANDED = 32;
    /** Without gates, a long queue saves nothing by going together, and only costs more worktrees. */
    private static final int MAX_UNLANDED_UNGATED = 6;

    private final Project project;
    private final Book book;
    private final Reconciler reconciler;
    private final Intake intake;
    private final Settling settling;
    private final Standing standing;
    private final ProviderHealth health;
    private final Claims claims;
    private final SessionRunner runner;

    Dispatcher(
            Project project,
            Book book,
            Reconciler reconciler,
            Intake intake,
            Settling settling,
            Standing standing,
            ProviderHealth health,
            Claims claims,
            SessionRunner runner) {
        this.project = project;
        this.book = book;
        this.reconciler = reconciler;
        this.intake = intake;
        this.settling = settling;
        this.standing = standing;
        this.health = health;
        this.claims = claims;
        this.runner = runner;
    }

    /** Only tells why things wait. */
    Pass look(Round round) {
        return new Pass(round);
    }

    /** Starts what it can. The result tells why anything else waits. */
    Pass tick(Round round) {
        Pass pass = new Pass(round);
        book.all().stream()
                .sorted(Comparator.comparing(order -> !order.begun()))
                .forEach(order -> pass.start(order.id()));
        for (Iterator<Todo> todos = intake.candidates().iterator();
                todos.hasNext() && pass.holdsAllNew().isEmpty(); ) {
            Todo todo = todos.next();
            if (pass.holds(todo).isEmpty()) {
                Order order = round.blueprints.forTodo(todo);
                reconciler.admit(order, round);
                pass.start(order.id());
            }
        }
        return pass;
    }

    /** One look at who may run. */
    final class Pass {
        private final Round round;
        private final Config config;
        private final Optional<Wait> everything;
        private final Optional<Wait> backedUp;

        private final Map<Boolean, Optional<Wait>> firstStage = new HashMap<>();

        private int running;
        private Allowances allowances;

        private Pass(Round round) {
            this.round = round;
            config = round.config();
            List<Order> orders = book.all();
            running = orders.stream().mapToInt(order -> order.running().size()).sum();
            allowances = new Allowances(round.policy, orders);
            everything = book.save()
                    .or(round.policy::dayCapped)
                    .map(Wait::forPerson)
                    .or(() -> Optional.ofNullable(standing.paused).map(Wait::forTurn));
            long inReview = orders.stream().filter(this::inReview).count();
            long unlanded = orders.stream()
                    .filter(order -> order.hold() == null
                            && (order.step() == Order.Step.GATES || order.step() == Order.Step.LANDING))
                    .count();
            int most = config.concurrency().maxInReview();
            backedUp = most > 0 && inReview >= most
                    ? Optional.of(Wait.forTurn(
                            "As many orders wait for you as concurrency.max_in_review allows. See: noodle review"))
                    : Optional.of(Wait.forTurn("Finished orders are waiting to land first."))
                            .filter(wait -> unlanded
                                    >= Math.max(
                                            config.gates().isEmpty() ? MAX_UNLANDED_UNGATED : MAX_UNLANDED,
                                            config.concurrency().maxConcurrency()));
        }

        /** After a restart, an order with a pull request has no hold until the board has answered. */
        private boolean inReview(Order order) {
            Hold hold = order.hold();
            if (hold == null) {
                return config.git().pullRequests()
                        && order.step() == Order.Step.LANDING
                        && PullNotes.open(order).isPresent();
            }
            return hold.kind().reviewable() || (config.git().pullRequests() && hold.kind() == Hold.Kind.OBSTRUCTED);
        }

        private void start(String id) {
            for (int index : book.find(id).map(Order::startable).orElse(List.of())) {
                Order order = book.find(id).orElseThrow();
                Route route = route(order, index);
                if (holds(order, order.stages().get(index), route).isEmpty()) {
                    runner.dispatch(
                            book,
                            order,
                            index,
                            new SessionRunner.Launch(round.snapshot, route, budget(order, route)),
                            round.now);
                    running++;
                    allowances = new Allowances(round.policy, book.all());
                }
            }
        }

        /** Dollars are set aside only for a provider that can be held to them. */
        private Config.Cap budget(Order order, Route route) {
            Config.Cap left = round.policy.budget(order.history().spent());
            Optional<Double> share = left.usd() != null && Providers.reportsCost(route.provider())
                    ? allowances.share(
                            order,
                            intake.candidates()
                                    .limit(config.concurrency().maxConcurrency())
                                    .count())
                    : Optional.empty();
            return new Config.Cap(share.orElse(null), left.tokens());
        }

        private Route route(Order order, int index) {
            return route(
                    order.stages().get(index).task(),
                    order.history().lastWriter().map(History.Run::provider));
        }

        private Route route(Task task, Optional<String> author) {
            return Route.of(task, round.snapshot, author, () -> Providers.installed(project, config));
        }

        private Optional<Wait> holds(Order order, Stage stage, Route route) {
            return everything
                    .or(() -> round.policy.capped(order).map(Wait::forPerson))
                    .or(() -> holds(stage.task(), route))
                    .or(() -> Optional.ofNullable(stage.notBefore())
                            .filter(time -> !round.reached(time))
                            .map(time -> Wait.forPerson("Its last session failed. It tries again "
                                    + Wait.clock(time, round.now) + " (limits.retry_delay).")))
                    .or(() -> claims.holder(order.id())
                            .map(session -> Wait.forTurn("The session " + session + " has claimed it.")))
                    .or(() -> order.begun()
                            // Of two that have both begun, as after a retry, neither may wait for the other to land.
                            ? overlap(
                                    order.declaredFiles(),
                                    other -> !other.id().equals(order.id())
                                            && !other.running().isEmpty())
                            : backedUp.or(() -> overlap(order.declaredFiles(), Order::begun)))
                    .or(this::noSlot)
                    .or(() -> allowances.taken(order).map(Wait::forTurn));
        }

        private Optional<Wait> holds(Task task, Route route) {
            if (!task.skill().isEmpty()
                    && round.snapshot.skills().find(task.skill()).isEmpty()) {
                return Optional.of(Wait.forPerson("There is no skill " + task.skill() + ". See: noodle skills"));
            }
            return health.waitFor(route.provider(), round);
        }

        private Optional<Wait> noSlot() {
            return running < config.concurrency().maxConcurrency()
                    ? Optional.empty()
                    : Optional.of(Wait.forTurn("All slots are taken (concurrency.max_concurrency)."));
        }

        private Optional<Wait> overlap(List<String> files, Predicate<Order> rival) {
            return files.isEmpty()
                    ? Optional.empty()
                    : book.all().stream()
                            .filter(other -> rival.test(other)
                                    && other.ending() == null
                                    && FileScope.overlap(files, other.declaredFiles()))
                            .findFirst()
                            .map(other -> Wait.forTurn(
                                    "Its plan shares files with that of " + other.id() + ", which goes first."));
        }

        private Optional<Wait> holdsAllNew() {
            return everything
                    .or(() -> backedUp)
                    .or(this::noSlot)
                    .or(() -> allowances.dayTaken().map(Wait::forTurn));
        }

        private Optional<Wait> holds(Todo todo) {
            if (config.mode() == Mode.MANUAL) {
                return Optional.of(Wait.forPerson(Hold.start(todo.id()).reason()));
            }
            if (!settling.settled(todo, round) || !todo.identified()) {
                return Optional.of(Wait.forTurn(
                        todo.identified() ? "It was edited a moment ago." : "It has yet to be given its id."));
            }
            Optional<Plan> plan = Readiness.planOf(todo).flatMap(round.snapshot.plans()::get);
            return firstStage
                    .computeIfAbsent(Readiness.needsPlan(todo), planning -> {
                        Task task = round.blueprints.firstTask(todo);
                        // An order keeps the stages that it was made with, and a skill that is missing can't say
                        // whether it may write.
                        return round.snapshot
                                .brokenPipeline()
                                .map(Wait::forPerson)
                                .or(() -> holds(task, route(task, Optional.empty())));
                    })
                    .or(() -> plan.flatMap(found -> intake.whyNot(todo, round)
                            .map(reason -> Wait.forTurn("It " + reason + "."))
                            .or(() -> unsettled(found))
                            .or(() -> overlap(found.declaredFiles(), Order::begun))));
        }

        /** An approved plan is whole, or its hash would not match. */
        private Optional<Wait> unsettled(Plan plan) {
            return plan.status() == PlanStatus.APPROVED || settling.settled(plan, round)
                    ? Optional.empty()
                    : Optional.of(Wait.forTurn("Its plan was edited a moment ago."));
        }

        /** Why a todo that is ready has no order yet. */
        Wait waitOf(Todo todo) {
            return everything.or(() -> holds(todo)).or(this::holdsAllNew).orElse(Wait.forTurn("It is next."));
        }

        Optional<Wait> waitOf(Order order) {
            return order.startable().stream()
                    .findFirst()
                    .flatMap(index -> holds(order, order.stages().get(index), route(order, index)));
        }
    }
}
