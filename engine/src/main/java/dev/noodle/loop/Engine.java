package dev.noodle.loop;

import static java.util.Objects.requireNonNull;

import dev.noodle.agents.Sessions;
import dev.noodle.checkout.Preflight;
import dev.noodle.checkout.TargetFiles;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.RunLock;
import dev.noodle.events.EngineListener;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Folders;
import dev.noodle.git.Repository;
import dev.noodle.orders.Order;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.state.LoopState;
import dev.noodle.state.Recovery;
import dev.noodle.status.RunSummary;
import dev.noodle.status.Status;
import dev.noodle.workspace.Workspaces;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/** One run of the loop on one project. Opening it checks everything that should stop a start. */
public final class Engine implements AutoCloseable {
    private final RunLock lock;
    private final Sessions sessions;
    private final ProjectRepo repo;
    private final List<Order> recovered;
    private final LoopLifecycle lifecycle;

    /** When a run ends by itself. */
    public enum Until {
        /** Never. */
        STOPPED,
        /** When only a person or a future trigger could move anything. */
        IDLE,
        /** When the orders that could be scheduled at its start are through. */
        ONCE
    }

    private Engine(
            Project project,
            Config config,
            Repository repository,
            RunLock lock,
            Until until,
            List<EngineListener> listeners,
            Clock clock) {
        this.lock = lock;

        recovered = Recovery.orders(project, repository, config, true);
        String target = Recovery.target(repository, config, recovered);
        AtomicReference<Config> settings =
                new AtomicReference<>(new TargetFiles(project, repository, target).config(config));
        sessions = new Sessions(project, () -> requireNonNull(settings.get()));
        repo = ProjectRepo.of(
                project, repository, sessions.commands(), target, () -> requireNonNull(settings.get()), clock);
        if (repo.config().sandbox().mode() == Config.SandboxMode.REQUIRED) {
            sessions.sandboxObstacle().ifPresent(why -> {
                throw new BadInput("mode under [sandbox] is \"required\". " + why);
            });
        }
        // Until this run has its own, readers must not take the last run's for it.
        Folders.delete(project.runtime(Status.FILE));
        Stream.of(
                        project.runtimeDir(),
                        project.runtime("orders"),
                        project.resolve(config.brain().todos()).resolveSibling(""))
                .forEach(AtomicFiles::sweep);
        new Workspaces(repo).recover();
        lifecycle = LoopWiring.assemble(repo, sessions, settings::set, until, listeners, clock);
    }

    /** Whatever keeps the loop from running is a {@link BadInput}. */
    public static Engine open(Project project, Until until, List<EngineListener> listeners, Clock clock) {
        Config config = Config.load(project);
        LoopState.checkFormat(project);
        // Git runs the project's hooks, which an agent may have written.
        Repository repository = Repository.open(project.root(), config.withoutSecrets(project.environment()));
        Repository.requireRecent(repository.git());
        RunLock lock = RunLock.acquire(project);
        try {
            List<String> problems = Preflight.problems(project, repository, config);
            if (!problems.isEmpty()) {
                throw new BadInput(String.join("\n", problems));
            }
            return new Engine(project, config, repository, lock, until, listeners, clock);
        } catch (RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** The settings in force. */
    public Config config() {
        return repo.config();
    }

    public Repository repository() {
        return repo.repository();
    }

    public String target() {
        return repo.target();
    }

    /** Runs the loop on this thread. */
    public RunSummary run() {
        return lifecycle.run(lock, recovered);
    }

    /** From any thread: ends the sessions, commits their partial work, and lets {@link #run} return. */
    public void stop() {
        lifecycle.loop().stop();
    }

    @Override
    public void close() {
        sessions.close();
        repo.worktrees().removeSpares();
        repo.repository().close();
        lock.close();
    }
}
