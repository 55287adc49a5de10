package dev.noodle.agents.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.Failures;
import dev.noodle.files.Programs;
import dev.noodle.files.Threads;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A short run of a helper program, with a time limit. The code is -1 if it did not start or did not end. */
public record HelperProgramRun(int code, String output, String errors) {
    private static final Duration LIMIT = Duration.ofSeconds(60);

    /** Runs the command, whose program is looked for on the PATH of {@code environment}. */
    public static HelperProgramRun run(List<String> command, Map<String, String> environment) {
        Optional<Path> program = Programs.find(command.get(0), Path.of("/"), environment);
        if (program.isEmpty()) {
            return new HelperProgramRun(-1, "", command.get(0) + " is not on the PATH");
        }
        ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(command)).redirectInput(new File("/dev/null"));
        builder.command().set(0, program.get().toString());
        Programs.withOnly(environment, builder);
        try {
            return finish(builder.start(), command.get(0));
        } catch (IOException e) {
            return new HelperProgramRun(-1, "", Failures.describe(e));
        }
    }

    private static HelperProgramRun finish(Process process, String name) {
        Future<String> output = drain(process.getInputStream());
        Future<String> errors = drain(process.getErrorStream());
        try {
            if (process.waitFor(LIMIT.toSeconds(), TimeUnit.SECONDS)) {
                return new HelperProgramRun(
                        process.exitValue(),
                        output.get(LIMIT.toSeconds(), TimeUnit.SECONDS).strip(),
                        errors.get(LIMIT.toSeconds(), TimeUnit.SECONDS).strip());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            // A child of the program holds its output open, so it has not really ended.
        }
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
        return new HelperProgramRun(-1, "", name + " timed out");
    }

    private static Future<String> drain(InputStream stream) {
        var task = new FutureTask<>(() -> {
            try (stream) {
                return new String(stream.readAllBytes(), UTF_8);
            }
        });
        Threads.start("call-output", task);
        return task;
    }

    public boolean ok() {
        return code == 0;
    }
}
