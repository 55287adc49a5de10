package dev.noodle.loop;

import static java.util.Objects.requireNonNull;

import dev.noodle.agents.Sessions;
import dev.noodle.checkout.Preflight;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.RunLock;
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
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/** One run of the loop on one project. Opening it checks everything that should stop a start. */
public final class Engine implements AutoCloseable {
    private final RunLock lock;
    private final Sessions sessions;
    private final ProjectRepo repo;
    private final Loop loop;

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
            Project project, Config config, Repository repository, RunLock lock, Until until, EngineListener reporter) {
        this.lock = lock;
        AtomicReference<Config> settings = new AtomicReference<>(config);
        List<Order> orders = Recovery.orders(project, repository, config, true);
        String target = Recovery.target(repository, config, orders);
        sessions = new Sessions(project, () -> requireNonNull(settings.get()));
        repo = ProjectRepo.of(
                project,
                repository,
                sessions.commands(),
                target,
                () -> requireNonNull(settings.get()),
                Clock.system(ZoneId.systemDefault()));
        // Until this run has its own, readers must not take the last run's for it.
        Folders.delete(project.runtime(Status.FILE));
        Stream.of(
                        project.runtimeDir(),
                        project.runtime("orders"),
                        project.resolve(config.brain().todos()).resolveSibling(""))
                .forEach(AtomicFiles::sweep);
        repo.jobs().endLeftovers();
        repo.worktrees().relink();
        repo.worktrees().removeSpares();
        loop = new Loop(repo, lock, sessions, settings::set, orders, until, reporter);
    }

    /** Whatever keeps the loop from running is a {@link BadInput}. */
    public static Engine open(Project project, Until until, EngineListener reporter) {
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
            return new Engine(project, config, repository, lock, until, reporter);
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
        return loop.run();
    }

    /** From any thread: ends the sessions, commits their partial work, and lets {@link #run} return. */
    public void stop() {
        loop.stop();
    }

    @Override
    public void close() {
        sessions.close();
        repo.worktrees().removeSpares();
        repo.repository().close();
        lock.close();
    }
}
