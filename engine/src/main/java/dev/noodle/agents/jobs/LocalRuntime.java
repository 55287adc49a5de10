package dev.noodle.agents.jobs;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.Programs;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs jobs on this machine, each in a session of its own, out of reach of the terminal's signals. */
final class LocalRuntime implements JobRuntime {
    private final Supplier<Config> config;
    private final ProcessTable table;
    private final List<String> detaching;

    LocalRuntime(Project project, Supplier<Config> config) {
        this.config = config;
        this.table = new ProcessTable(project.environment());
        this.detaching = Programs.detaching(project.root(), project.environment());
    }

    @Override
    public boolean usable() {
        return true;
    }

    @Override
    public int capacity() {
        return config.get().runtimes().processMaxConcurrent();
    }

    @Override
    public JobHandle launch(JobSpec spec, LaunchToken token, Runnable wake) {
        List<String> command = new ArrayList<>(detaching);
        command.addAll(WrapperScript.command(spec, token));
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectInput(new File("/dev/null"))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        Programs.withOnly(token.mark(spec.environment()), builder);
        try {
            Instant launched = Instant.now();
            Process child = builder.start();
            CompletableFuture<Void> unused = child.onExit().thenRun(wake);
            return new Local(token, child, child.toHandle(), launched);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public JobHandle adopt(LaunchToken token, Runnable wake) {
        return new Local(token, null, table.wrapper(token).orElse(null), Instant.EPOCH);
    }

    private final class Local implements JobHandle {
        private final LaunchToken token;
        private final @Nullable Process child;
        private final @Nullable ProcessHandle wrapper;
        private final ProcessTree tree;
        private boolean stopping;

        Local(LaunchToken token, @Nullable Process child, @Nullable ProcessHandle wrapper, Instant launched) {
            this.token = token;
            this.child = child;
            this.wrapper = wrapper;
            this.tree = new ProcessTree(table, token, wrapper, launched);
        }

        @Override
        public void stop() {
            stopping = true;
        }

        @Override
        public JobState poll() {
            if (!stopping && alive()) {
                return JobState.RUNNING;
            }
            if (!tree.end()) {
                return JobState.ENDING;
            }
            return token.exit().map(JobState::exited).orElseGet(this::unrecorded);
        }

        private boolean alive() {
            return child != null
                    ? child.isAlive()
                    : wrapper != null && token.exit().isEmpty() && table.running(wrapper);
        }

        private JobState unrecorded() {
            if (wrapper == null) {
                return JobState.of(JobState.Phase.LOST, "it died while the engine was down, and left no exit code");
            }
            boolean signalled = child == null || child.isAlive() || child.exitValue() > 128;
            return JobState.of(
                    JobState.Phase.KILLED,
                    signalled
                            ? "it was killed, and left no exit code"
                            : "it could not write to " + token.folder() + "; is the disk full?");
        }
    }
}
