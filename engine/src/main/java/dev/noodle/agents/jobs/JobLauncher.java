package dev.noodle.agents.jobs;

import static java.util.Objects.requireNonNull;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Launches and finds jobs, on whichever runtime, and holds each runtime to its cap. */
public final class JobLauncher {
    public static final String LOCAL = "process";

    private final Map<String, JobRuntime> runtimes = new LinkedHashMap<>();
    private final Map<String, JobQueue> queues = new HashMap<>();
    private final Map<String, String> environment;

    public JobLauncher(Project project, Supplier<Config> config) {
        environment = project.environment();
        runtimes.put(LOCAL, new LocalRuntime(project, config));
        runtimes.put("slurm", new SlurmRuntime(project, config));
        runtimes.forEach((name, runtime) -> queues.put(name, new JobQueue(runtime)));
    }

    public List<String> usable() {
        return runtimes.entrySet().stream()
                .filter(runtime -> runtime.getValue().usable())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Launches the job, or queues it. {@code wake} is called, from any thread, when a poll has news. */
    public Job launch(String name, JobSpec spec, Runnable wake) {
        Stopwatch sinceLaunch = Stopwatch.start();
        JobRuntime runtime = runtimes.get(name);
        LaunchToken token = LaunchToken.issue(spec.folder(), runtime == null ? LOCAL : name);
        if (runtime == null || !runtime.usable()) {
            JobState refusal = JobState.of(
                    JobState.Phase.REFUSED,
                    "the runtime \"" + name + "\" is not set up here, or its programs are not on the PATH; usable: "
                            + String.join(", ", usable()));
            return new Job(token, new Settled(refusal), environment, sinceLaunch);
        }
        Supplier<JobHandle> launch = () -> runtime.launch(spec, token, wake);
        return new Job(token, spec.capped() ? queue(name).join(launch, wake) : launch.get(), environment, sinceLaunch);
    }

    /** The folder's job, live or ended. If there is none, none will start there either. */
    public Optional<Job> adopt(Path folder, Runnable wake) {
        return LaunchToken.find(folder).flatMap(token -> {
            JobRuntime runtime = runtimes.get(token.runtime());
            if (runtime == null) {
                throw new BadInput(folder + " holds a job of the runtime \"" + token.runtime()
                        + "\", which this Noodle lacks. Use the version that started it.");
            }
            if (token.revoke()) {
                runtime.withdraw(token);
                return Optional.empty();
            }
            JobHandle adopted = queue(token.runtime()).admit(runtime.adopt(token, wake), wake);
            return Optional.of(new Job(token, adopted, environment, null));
        });
    }

    private JobQueue queue(String name) {
        return requireNonNull(queues.get(name));
    }

    /** A job that ended without being launched. */
    private record Settled(JobState poll) implements JobHandle {
        @Override
        public void stop() {}
    }
}
