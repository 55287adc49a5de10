package dev.noodle.agents;

import dev.noodle.agents.jobs.JobLauncher;
import dev.noodle.agents.jobs.StopRequest;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.Failures;
import dev.noodle.files.Json;
import dev.noodle.files.Threads;
import java.io.IOError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.function.Supplier;

/** Starts, watches and ends a project's agent sessions. While none is live, its threads sleep. */
public final class Sessions implements AutoCloseable {
    private final Project project;
    private final Supplier<Config> config;
    private final JobLauncher jobs;
    private final SandboxPolicy confinement;
    private final SessionLauncher launcher;
    private final Map<String, SessionMonitor> live = new ConcurrentHashMap<>();
    private final ScheduledThreadPoolExecutor threads = new ScheduledThreadPoolExecutor(2, Threads.named("sessions"));

    public Sessions(Project project, Supplier<Config> config) {
        this.project = project;
        this.config = config;
        this.jobs = new JobLauncher(project, config);
        this.confinement = new SandboxPolicy(project);
        this.launcher = new SessionLauncher(project, config, jobs, confinement);
        threads.setRemoveOnCancelPolicy(true);
        threads.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    }

    /** Launches a session, under an id that no launched session has had. Exactly one {@code ended} follows. */
    public void start(SessionRequest request, SessionListener listener) {
        monitor(request.id(), listener).start(request);
    }

    /**
     * Takes over a session of an earlier engine: watches it if it lives, else reports how it ended.
     *
     * @return false if it was never launched, and now never will be; the listener is then never called
     */
    public boolean adopt(String id, SessionListener listener) {
        SessionMonitor monitor = monitor(id, listener);
        boolean launched = false;
        try {
            launched = monitor.adopt();
            return launched;
        } catch (UncheckedIOException e) {
            // The agent may be running, so neither waiting for it nor starting another in its worktree would be right.
            throw new IOError(
                    new IOException("the session " + id + " could not be adopted: " + Failures.describe(e), e));
        } finally {
            if (!launched) {
                live.remove(id, monitor);
            }
        }
    }

    private SessionMonitor monitor(String id, SessionListener listener) {
        SessionMonitor monitor = new SessionMonitor(
                new SessionFolder(project.sessionDir(id)),
                listener,
                launcher,
                threads,
                ended -> live.remove(id, ended));
        live.put(id, monitor);
        return monitor;
    }

    /**
     * Ends the session's whole process tree, without waiting. The request also holds for a session that is yet to
     * be started or adopted. One that had finished keeps its result.
     */
    public void stop(String id) {
        StopRequest.make(project.sessionDir(id), Json.line(SessionEnd.STOPPED.json()));
        SessionMonitor monitor = live.get(id);
        if (monitor != null) {
            monitor.stop();
        }
    }

    /** The runtimes that are set up and whose programs are there. */
    public List<String> runtimes() {
        return jobs.usable();
    }

    public ShellRunner commands() {
        return new ShellRunner(project, config, jobs, confinement);
    }

    /** Why there can be no sandbox on this machine, and what to do. It is found out by running one. */
    public Optional<String> sandboxObstacle() {
        return confinement.obstacle();
    }

    /**
     * Runs a small job that looks for the project, git, Java and these providers where the runtime runs things.
     *
     * @param patience how long to wait for the job, its time in a queue included
     */
    public RuntimeProbeResult probe(String runtime, Collection<String> providers, Duration patience) {
        return RuntimeProbeResult.run(project, config.get(), commands(), runtime, providers, patience);
    }

    /** Stops watching. The sessions go on, for the next engine to adopt. */
    @Override
    public void close() {
        threads.shutdown();
        live.values().forEach(SessionMonitor::forget);
        live.clear();
    }
}
