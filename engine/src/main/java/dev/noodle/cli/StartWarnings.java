package dev.noodle.cli;

import dev.noodle.config.Project;
import dev.noodle.events.EngineListener;
import dev.noodle.files.Threads;
import dev.noodle.loop.Engine;
import dev.noodle.setup.Doctor;
import dev.noodle.status.Status;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Shows the doctor's warnings among a loop's lines. The checks run on a thread of their own, and only after the loop's
 * first status, by when the first sessions are under way.
 */
final class StartWarnings implements EngineListener, AutoCloseable {
    private static final int PATIENCE_SECONDS = 5;

    private final Project project;
    private final TerminalLog log;
    private final CompletableFuture<Status> first = new CompletableFuture<>();
    private CompletableFuture<?> shown = CompletableFuture.completedFuture(null);

    StartWarnings(Project project, TerminalLog log) {
        this.project = project;
        this.log = log;
    }

    /** Before the engine runs. */
    void check(Engine engine) {
        shown = first.thenAcceptAsync(
                        status -> Doctor.warnings(project, engine.config(), engine.repository()).stream()
                                .filter(warning -> !status.warnings().contains(warning))
                                .forEach(log::onWarning),
                        task -> Threads.start("doctor", task))
                .whenComplete((done, failure) -> {
                    if (failure != null && !first.isCancelled()) {
                        log.onWarning("The project could not be checked: "
                                + project.diagnostics().record(failure));
                    }
                });
    }

    @Override
    public void onStatus(Status status) {
        first.complete(status);
    }

    /** Waits for the checks, which a short run would otherwise outrun. */
    @Override
    public void close() {
        first.cancel(false);
        shown.exceptionally(failure -> null)
                .completeOnTimeout(null, PATIENCE_SECONDS, TimeUnit.SECONDS)
                .join();
    }
}
