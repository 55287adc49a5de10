package dev.noodle.trackers.scripts;

import static java.util.Objects.requireNonNull;

import dev.noodle.agents.ShellResult;
import dev.noodle.agents.ShellRunner;
import dev.noodle.agents.jobs.JobLauncher;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.DecodedText;
import dev.noodle.files.Durations;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs the adapter's scripts as jobs, so that one which hangs is ended with all that it started. */
public final class AdapterScripts {
    private static final String NOT_FOUND = "127";
    private static final int LONGEST_WORDS = 1000;

    /** The script and the id come from variables, and so are never read as part of this line. */
    private static final String RUN =
            "{ sh -c \"$NOODLE_SCRIPT\" sh ${NOODLE_ITEM:+\"$NOODLE_ITEM\"} <\"$NOODLE_SCRIPT_DIR/in\";"
                    + " echo $? >\"$NOODLE_SCRIPT_DIR/code\"; } | head -c " + (DecodedText.MAX_BYTES + 1)
                    + " >\"$NOODLE_SCRIPT_DIR/out\"";

    private static final Pattern NAMES_ARGUMENT = Pattern.compile("\\$\\{?[1@*]");

    private final Project project;
    private final ShellRunner commands;
    private final Supplier<Config> config;
    private @Nullable Path running;
    private boolean stopped;

    public AdapterScripts(Project project, ShellRunner commands, Supplier<Config> config) {
        this.project = project;
        this.commands = commands;
        this.config = config;
    }

    /** Runs {@code sync}, and tells of the lines that would be passed over. */
    public List<String> check() {
        return SyncOutput.read(run("sync", "", "")).problems();
    }

    /** What the script printed. Any failure is a {@link BadInput}. */
    String run(String action, String id, String input) {
        return runIfThere(action, id, input)
                .orElseThrow(() -> failure(
                        action,
                        "was not found. Set adapters.backlog.scripts." + action + " in " + Project.CONFIG + "."));
    }

    /** Nothing, if the project has not written this script. */
    Optional<String> runIfThere(String action, String id, String input) {
        Config.Adapter adapter = config.get().adapter();
        if (adapter == null) {
            return Optional.empty();
        }
        String script = requireNonNull(adapter.scripts().get(action)).strip();
        boolean usual = script.equals("adapters/backlog-" + action);
        if (usual && !Files.exists(project.resolve(script))) {
            return Optional.empty();
        }
        Path job = begin();
        try {
            AtomicFiles.write(job.resolve("in"), input);
            String line = id.isEmpty() || NAMES_ARGUMENT.matcher(script).find() ? script : script + " \"$1\"";
            ShellResult result = commands.run(
                    job,
                    RUN,
                    project.root(),
                    Map.of(
                            "NOODLE_SCRIPT",
                            line,
                            "NOODLE_ITEM",
                            id,
                            "NOODLE_SCRIPT_DIR",
                            job.toString(),
                            "NOODLE_PROJECT_DIR",
                            project.root().toString()),
                    adapter.timeout(),
                    JobLauncher.LOCAL);
            return Optional.of(output(action, job, result, adapter));
        } finally {
            Folders.deleteQuietly(job);
        }
    }

    private static String output(String action, Path job, ShellResult result, Config.Adapter adapter) {
        if (result.timedOut()) {
            throw failure(
                    action,
                    "did not end within " + Durations.format(adapter.timeout()) + " (adapters.backlog.timeout).");
        }
        if (job.resolve("out").toFile().length() > DecodedText.MAX_BYTES) {
            throw failure(action, "printed more than 10 MiB.");
        }
        String code = TextFiles.read(job.resolve("code")).orElse("").strip();
        if (!result.succeeded() || !code.equals("0")) {
            String words = result.output().strip();
            String how = switch (code) {
                case "" -> "did not finish";
                case NOT_FOUND -> "lacks a program";
                default -> "failed with exit code " + code;
            };
            throw failure(
                    action,
                    how
                            + (words.isEmpty()
                                    ? "."
                                    : ": " + words.substring(Math.max(0, words.length() - LONGEST_WORDS))));
        }
        return TextFiles.bytes(job.resolve("out"))
                .map(bytes -> DecodedText.decode(bytes, "What the " + action + " script printed")
                        .content())
                .orElse("");
    }

    private static BadInput failure(String action, String what) {
        return new BadInput("The backlog's " + action + " script " + what);
    }

    private synchronized Path begin() {
        if (stopped) {
            throw new BadInput("The loop is stopping.");
        }
        Folders.createIgnored(project.runtimeDir());
        running = Folders.create(project.runtime("jobs").resolve("adapter-" + UUID.randomUUID()));
        return running;
    }

    /** Ends the script that is running, and starts no other. */
    public synchronized void stop() {
        stopped = true;
        if (running != null && Files.isDirectory(running)) {
            commands.stop(running);
        }
    }
}
