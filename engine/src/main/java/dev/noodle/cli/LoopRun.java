package dev.noodle.cli;

import dev.noodle.config.Project;
import dev.noodle.files.Records;
import dev.noodle.loop.Engine;
import dev.noodle.loop.Tally;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** Runs the loop in front of a user: its log, its signals and its closing tally. */
final class LoopRun {
    private static final int INTERRUPTED = 130;

    private LoopRun() {}

    /** Gives the exit code. */
    static int run(Shell shell, Project project, Engine.Until until) {
        LiveLog log = new LiveLog(shell);
        AtomicBoolean stopped = new AtomicBoolean();
        CompletableFuture<Engine> opened = new CompletableFuture<>();
        Signals.onStop(() -> {
            if (stopped.getAndSet(true)) {
                Runtime.getRuntime().halt(INTERRUPTED);
            }
            log.happened(
                    "loop.stopping",
                    "",
                    "Stopping: ending the sessions and saving their work. Ctrl-C again leaves at once.");
            opened.join().stop();
        });
        Tally tally;
        PageHost page = new PageHost(shell, project, log);
        try (Engine engine = Engine.open(project, until, page);
                page) {
            opened.complete(engine);
            page.serve(engine);
            log.happened(
                    "loop.started",
                    "",
                    "Noodle works on " + project.root() + " in "
                            + engine.config().mode().word() + " mode, and lands on " + engine.target() + ".");
            tally = engine.run();
        } finally {
            log.finish();
        }
        shell.print(tally.landed() + " landed, " + tally.failed() + " failed. Spent in this run: "
                + LiveLog.spending(tally.spent()) + ".");
        StatusText.orders(shell, Records.tree(tally.status()));
        boolean bad = tally.failed() > 0 || tally.broken();
        return bad && !stopped.get() ? Cli.FAILED : 0;
    }
}
