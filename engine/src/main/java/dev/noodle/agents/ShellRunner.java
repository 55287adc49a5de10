package dev.noodle.agents;

import dev.noodle.agents.jobs.BoundedLog;
import dev.noodle.agents.jobs.Job;
import dev.noodle.agents.jobs.JobLauncher;
import dev.noodle.agents.jobs.JobSpec;
import dev.noodle.agents.jobs.JobState;
import dev.noodle.agents.jobs.StopRequest;
import dev.noodle.agents.jobs.Stopwatch;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.Durations;
import dev.noodle.files.FailureText;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Runs shell commands, such as gates, as jobs: with a time limit, a bounded log, and no process left behind. */
public final class ShellRunner {
    private static final int TAIL = 16 << 10;
    /** How much of a failed command's log is searched for its failures. */
    private static final int SEARCHED = 2 << 20;

    private static final String STOPPED = "it was stopped";

    private final Project project;
    private final Supplier<Config> config;
    private final JobLauncher jobs;
    private final SandboxPolicy confinement;
    private final UnaryOperator<JobSpec> confine;

    ShellRunner(Project project, Supplier<Config> config, JobLauncher jobs, SandboxPolicy confinement) {
        this(project, config, jobs, confinement, spec -> spec);
    }

    private ShellRunner(
            Project project,
            Supplier<Config> config,
            JobLauncher jobs,
            SandboxPolicy confinement,
            UnaryOperator<JobSpec> confine) {
        this.project = project;
        this.config = config;
        this.jobs = jobs;
        this.confinement = confinement;
        this.confine = confine;
    }

    public boolean sandboxed() {
        return confinement.active(config.get());
    }

    /**
     * One for commands in a worktree, which run in the sandbox if that is on. The caller then leaves the worktree's sandbox.
     * One that does not come up is a {@link BadInput}, since that says nothing of the command.
     */
    public ShellRunner confined(boolean gate) {
        return sandboxed()
                ? new ShellRunner(
                        project, config, jobs, confinement, spec -> confinement.command(config.get(), spec, gate))
                : this;
    }

    static List<String> shell(String command) {
        return List.of("/bin/sh", "-c", command);
    }

    /**
     * Runs the command and waits for it. Interrupting the thread ends the command's whole tree; the result then says
     * {@code stopped}, and the thread stays interrupted.
     *
     * @param jobDir gets the log, {@code stdout.log}. It may be used again, which first ends what still runs there
     * @param timeout counts from the command's start, after any wait in a queue
     */
    public ShellResult run(
            Path jobDir,
            String shellCommand,
            Path directory,
            Map<String, String> variables,
            Duration timeout,
            String runtime) {
        return run(jobDir, shell(shellCommand), directory, variables, timeout, runtime, null);
    }

    /** Also gives up after {@code patience}, should the job still be in a queue. */
    ShellResult run(
            Path jobDir,
            List<String> command,
            Path directory,
            Map<String, String> variables,
            Duration timeout,
            String runtime,
            @Nullable Duration patience) {
        Run run = new Run(jobDir, timeout, patience);
        try {
            stop(jobDir);
            StopRequest.clear(jobDir);
            JobSpec spec = new JobSpec(
                    jobDir,
                    command,
                    directory,
                    AgentEnvironment.of(project, config.get(), variables),
                    Path.of("/dev/null"),
                    true,
                    timeout,
                    // On this machine the cap is on sessions, and must not hold up a landing.
                    !runtime.equals(JobLauncher.LOCAL));
            return run.await(jobs.launch(runtime, confine.apply(spec), run.news::release));
        } catch (UncheckedIOException e) {
            return new ShellResult(
                    -1,
                    false,
                    Thread.currentThread().isInterrupted(),
                    false,
                    "The command could not run: " + project.diagnostics().record(e),
                    Duration.ZERO);
        }
    }

    /** Ends what an earlier engine left running in the folder, and waits until it is gone. */
    public void stop(Path jobDir) {
        Run run = new Run(jobDir, Duration.ZERO, null);
        jobs.adopt(jobDir, run.news::release).ifPresent(job -> {
            run.stop(job, STOPPED);
            run.await(job);
        });
    }

    private final class Run {
        private final Semaphore news = new Semaphore(0);
        private final Path folder;
        private final BoundedLog log;
        private final Duration timeout;
        private final @Nullable Duration patience;
        private final Stopwatch sinceLaunch = Stopwatch.start();
        private @Nullable String why;
        private boolean timedOut;

        Run(Path folder, Duration timeout, @Nullable Duration patience) {
            this.folder = folder;
            this.log = BoundedLog.output(folder);
            this.timeout = timeout;
            this.patience = patience;
        }

        void stop(Job job, String reason) {
            if (why == null) {
                why = reason;
                job.stop(reason);
            }
        }

        ShellResult await(Job job) {
            boolean interrupted = false;
            JobState state = job.poll();
            while (!state.ended()) {
                try {
                    if (news.tryAcquire(state.pause().toMillis(), TimeUnit.MILLISECONDS)) {
                        news.drainPermits();
                    }
                    enforceLimits(job, state);
                } catch (InterruptedException e) {
                    interrupted = true;
                    stop(job, STOPPED);
                } catch (UncheckedIOException e) {
                    stop(job, "its log can't be kept: " + project.diagnostics().record(e));
                }
                state = job.poll();
            }
            try {
                log.compact();
                return result(job, state);
            } finally {
                if (interrupted) {
                    Thread.currentThread().interrupt();
                }
            }
        }

        private void enforceLimits(Job job, JobState state) {
            if (why != null) {
                return;
            }
            if (state.phase() == JobState.Phase.RUNNING && job.duration().compareTo(timeout) > 0) {
                timedOut = true;
                stop(job, "it timed out after " + Durations.format(timeout));
            } else if (state.phase() == JobState.Phase.QUEUED && patience != null && sinceLaunch.past(patience)) {
                timedOut = true;
                stop(job, "it did not start in time: " + state.note());
            } else if (log.overgrown()) {
                job.trim(log, Long.MAX_VALUE).ifPresent(flood -> stop(job, flood));
            }
        }

        /** Our own reason, else another engine's request to stop, else the runtime's word. */
        private String whyCutShort(JobState state) {
            return why != null
                    ? why
                    : StopRequest.find(folder).filter(STOPPED::equals).orElse(state.note());
        }

        private ShellResult result(Job job, JobState state) {
            JobState.Exit exit = state.exit();
            String reason = state.finishedAlone() ? "" : whyCutShort(state);
            boolean passed = exit != null && exit.code() == 0 && reason.isEmpty();
            String tail = passed ? log.tail(TAIL) : FailureText.excerpt(log.tail(SEARCHED));
            SandboxPolicy.failure(folder, state, tail).ifPresent(why -> {
                throw new BadInput(why);
            });
            return new ShellResult(
                    exit == null || (exit.code() == 0 && !reason.isEmpty()) ? -1 : exit.code(),
                    timedOut && !reason.isEmpty(),
                    reason.equals(STOPPED),
                    why == null && state.phase() == JobState.Phase.LOST,
                    reason.isEmpty() ? tail : (tail + "\nThe command did not finish: " + reason + ".").strip(),
                    job.duration());
        }
    }
}
