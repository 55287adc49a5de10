package dev.noodle.cli;

import dev.noodle.config.Project;
import dev.noodle.files.JsonRecords;
import dev.noodle.loop.Engine;
import dev.noodle.status.RunSummary;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** Runs the loop in front of a user: its log, its signals and its closing tally. */
final class ForegroundLoop {
    private static final int INTERRUPTED = 130;

    private ForegroundLoop() {}

    /** Gives the exit code. */
    static int run(Terminal shell, Project project, Engine.Until until) {
        TerminalLog log = new TerminalLog(shell);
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
        RunSummary tally;
        WebServerHost page = new WebServerHost(shell, project, log);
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
                + TerminalLog.spending(tally.spent()) + ".");
        StatusText.orders(shell, JsonRecords.tree(tally.status()));
        boolean bad = tally.failed() > 0 || tally.broken();
        return bad && !stopped.get() ? Cli.FAILED : 0;
    }
}
