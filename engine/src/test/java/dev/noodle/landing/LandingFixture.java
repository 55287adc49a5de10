package dev.noodle.landing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.brain.plans.Plans;
import dev.noodle.brain.todos.Todo;
import dev.noodle.checkout.Checkout;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.e2e.ProjectFixture;
import dev.noodle.e2e.TestProject;
import dev.noodle.history.LandingHistory;
import dev.noodle.orders.BranchContents;
import dev.noodle.orders.Ending;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Task;
import dev.noodle.repo.BranchDiff;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.schedule.OrderFactory;
import dev.noodle.state.OpenProject;
import dev.noodle.workspace.GateRunner;
import dev.noodle.workspace.Workspaces;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/** For tests that drive the merge queue in this process, with real git and real gates, at a time that they set. */
public abstract class LandingFixture extends ProjectFixture {
    static final Instant START = Instant.parse("2031-03-04T23:30:00Z");

    protected final TestProject p = project(4, "");
    final List<String> notices = new CopyOnWriteArrayList<>();
    protected ProjectRepo repo;
    Checkout checkout;
    MergeQueue queue;

    private final List<Lander.Answer> answers = new CopyOnWriteArrayList<>();
    private OpenProject opened;

    protected void start() {
        start(START);
    }

    /** Starts a queue on the project as it is on disk, in place of any that runs. It is tomorrow in its time zone. */
    void start(Instant now) {
        stop();
        Project project = new Project(p.directory, p.environment);
        Config config = Config.load(project);
        opened = OpenProject.open(project, config);
        repo = ProjectRepo.of(
                project,
                opened.repo().repository(),
                opened.sessions().commands(),
                Optional.ofNullable(config.git().branch()).orElse("main"),
                () -> config,
                Clock.fixed(now, ZoneOffset.ofHours(2)));
        checkout = new Checkout(repo, notices::add);
        queue = new MergeQueue(
                repo, checkout, new GateRunner(repo, warning -> {}), (more, moved) -> answers.addAll(more));
    }

    @AfterEach
    void stop() {
        if (queue != null) {
            repo.jobs().stop();
            queue.stop();
            opened.close();
        }
    }

    /** The finished order of a todo, whose agent has committed a file of its own. */
    Order finished(int todo) {
        return finished(
                todo, "echo " + todo + " >" + todo + ".txt; git add .; git commit -qm 'feat: add " + todo + "'");
    }

    /** The finished order of a todo, with a shell line as its agent. */
    Order finished(int number, String agent) {
        return finished("todo-" + number, number, agent);
    }

    protected Order finished(String id, int number, String agent) {
        Todo todo = checkout.backlog().find(Integer.toString(number)).orElseThrow();
        OrderBrief.PlanRef plan = Optional.ofNullable(todo.plan())
                .flatMap(name -> Plans.load(p.directory.resolve("brain"), name))
                .map(found -> new OrderBrief.PlanRef(found.name(), found.hash(), false, null, true))
                .orElse(null);
        Order order = Order.of(
                new OrderBrief(
                        id,
                        OrderBrief.Kind.WORK,
                        todo.title(),
                        repo.target(),
                        repo.clock().instant(),
                        OrderFactory.ref(todo),
                        plan,
                        "",
                        List.of()),
                Stage.of(List.of(List.of(Task.of("execute")))));
        Workspaces workspaces = new Workspaces(repo);
        p.sh("cd '" + workspaces.prepare(order, 0).worktree().path() + "'; " + agent);
        BranchContents work = new BranchDiff(
                        repo, order, p.git("rev-parse", order.assignment().branch()))
                .work();
        return at(order, Order.Step.LANDING, null, work);
    }

    static Order at(Order order, Order.Step step, Ending ending, BranchContents work) {
        return new Order(
                order.assignment(),
                order.stages(),
                step,
                null,
                ending,
                List.of(),
                work,
                order.clearance(),
                order.counts(),
                order.history(),
                null,
                null);
    }

    /** Submits them while the queue can't begin, so that all go in one batch. */
    void submitTogether(Order... orders) {
        p.write(".git/BISECT_LOG", "");
        Stream.of(orders).forEach(queue::submit);
        Stream.of(orders).forEach(order -> await(order, Event.Obstructed.class));
        answers.clear();
        p.sh("rm .git/BISECT_LOG");
        queue.nudge();
    }

    /** Lands each in turn, and clears it away. */
    protected void land(Order... orders) {
        for (Order order : orders) {
            answers.removeIf(answer -> answer.order().equals(order.id()));
            queue.submit(order);
            await(order, Event.Landed.class);
            assertThat(release(order)).isEmpty();
        }
    }

    List<String> release(Order order) {
        return new Workspaces(repo).release(order.landed(List.of()));
    }

    List<Event> heard(Order order) {
        return answers.stream()
                .filter(answer -> answer.order().equals(order.id()))
                .map(Lander.Answer::event)
                .toList();
    }

    <T extends Event> T await(Order order, Class<T> kind) {
        p.until(order.id() + " hears " + kind.getSimpleName(), () -> {
            assertThat(heard(order)).noneMatch(event -> event instanceof Event.Stalled);
            return heard(order).stream().anyMatch(kind::isInstance);
        });
        return heard(order).stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .findFirst()
                .orElseThrow();
    }

    /** A teammate's commit, on the branch {@code upstream}. */
    void teammate() {
        p.sh(
                "git checkout -qb upstream; echo theirs >theirs.txt; git add .; git commit -qm theirs; git checkout -q main");
    }

    List<LandingHistory.Entry> history(String branch) {
        return new LandingHistory(repo.repository(), repo.layout(), branch).since(Instant.MIN);
    }

    /** The files outside the brain and the protocols that the order's landing brought. */
    List<String> brought(String order) {
        LandingHistory.Landing landing = LandingHistory.of(repo).landing(order).orElseThrow();
        return repo.changedPaths(landing.before(), landing.after()).stream()
                .filter(path -> !path.startsWith("brain/") && !path.startsWith(".protocols/"))
                .toList();
    }
}
