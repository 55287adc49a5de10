package dev.noodle.agents.jobs;

import static java.util.Objects.requireNonNull;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Backoff;
import dev.noodle.files.Programs;
import dev.noodle.files.Threads;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs jobs as Slurm batch jobs, on nodes that share the project's file system. One thread, which lives only while
 * there are jobs, does all the talking: it asks {@code squeue} once for all of them, submits and cancels.
 */
final class SlurmRuntime implements JobRuntime {
    private static final Duration HURRIED = Duration.ofSeconds(1);
    private static final Duration UNCONFIGURED = Duration.ofSeconds(30);

    private final Project project;
    private final Supplier<Config> config;
    private final SlurmClient client;
    private final Set<SlurmJob> jobs = new LinkedHashSet<>();
    private final Semaphore work = new Semaphore(0);
    private boolean talking;

    SlurmRuntime(Project project, Supplier<Config> config) {
        this.project = project;
        this.config = config;
        this.client = new SlurmClient(project.environment());
    }

    @Override
    public boolean usable() {
        return config.get().runtimes().slurm() != null
                && Stream.of("sbatch", "squeue", "scancel")
                        .allMatch(name -> Programs.find(name, project.root(), project.environment())
                                .isPresent());
    }

    @Override
    public int capacity() {
        Config.Slurm settings = config.get().runtimes().slurm();
        return settings == null ? 0 : settings.maxConcurrent();
    }

    @Override
    public JobHandle launch(JobSpec spec, LaunchToken token, Runnable wake) {
        Config.Slurm settings = requireNonNull(config.get().runtimes().slurm());
        Path script = spec.folder().resolve("job.sh");
        AtomicFiles.write(script, WrapperScript.remoteScript(spec, token));
        AtomicFiles.write(spec.folder().resolve(SlurmJob.CLUSTERS), client.clusters(settings));
        return watch(job(token, () -> client.submit(token, script, spec, settings), wake));
    }

    @Override
    public JobHandle adopt(LaunchToken token, Runnable wake) {
        return watch(job(token, null, wake));
    }

    @Override
    public void withdraw(LaunchToken token) {
        SlurmJob job = job(token, null, () -> {});
        job.stop();
        job.forget();
        watch(job);
    }

    private SlurmJob job(LaunchToken token, @Nullable Supplier<HelperProgramRun> submit, Runnable wake) {
        return new SlurmJob(token, submit, wake, work::release, Stopwatch::start);
    }

    private synchronized SlurmJob watch(SlurmJob job) {
        jobs.add(job);
        work.release();
        if (!talking) {
            talking = true;
            Threads.start("slurm", this::talk);
        }
        return job;
    }

    private synchronized List<SlurmJob> open() {
        jobs.removeIf(SlurmJob::done);
        talking = !jobs.isEmpty();
        return List.copyOf(jobs);
    }

    /** While a job awaits news, the pauses grow from a second to the steady one. */
    static Duration pause(Config.@Nullable Slurm settings, boolean hurried, int rounds) {
        Duration steady = settings == null ? UNCONFIGURED : settings.poll();
        return hurried && steady.compareTo(HURRIED) > 0 ? new Backoff(HURRIED, steady).after(rounds) : steady;
    }

    /** Nothing may end this thread while there are jobs, since they would wait for ever. */
    private void talk() {
        int rounds = 0;
        for (List<SlurmJob> round = open(); !round.isEmpty(); round = open()) {
            Map<String, SlurmClient.Listing> listings = new HashMap<>();
            round.forEach(job -> advance(job, listings));
            try {
                Duration pause =
                        pause(config.get().runtimes().slurm(), round.stream().anyMatch(SlurmJob::awaitsNews), ++rounds);
                if (work.tryAcquire(pause.toMillis(), TimeUnit.MILLISECONDS)) {
                    work.drainPermits();
                    rounds = 0;
                }
            } catch (InterruptedException | RuntimeException e) {
                project.diagnostics().record(e);
                Threads.pause(HURRIED);
            }
        }
    }

    private void advance(SlurmJob job, Map<String, SlurmClient.Listing> listings) {
        try {
            job.advance(listings.computeIfAbsent(job.clusters(), client::list), client);
        } catch (RuntimeException | LinkageError | VirtualMachineError e) {
            try {
                job.fail(project.diagnostics().record(e));
            } catch (RuntimeException unheard) {
                // The job has failed all the same, as its next poll shows.
                project.diagnostics().record(unheard);
            }
        }
    }
}
