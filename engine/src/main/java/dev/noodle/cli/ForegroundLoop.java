package dev.noodle.cli;

import dev.noodle.config.Project;
import dev.noodle.files.JsonRecords;
import dev.noodle.loop.Engine;
import dev.noodle.status.RunSummary;
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** Runs the loop in front of a user: its log, its signals and its closing summary. */
final class ForegroundLoop {
    private static final int INTERRUPTED = 130;

    private ForegroundLoop() {}

    /** Gives the exit code. With {@code examine}, the doctor's warnings are among the lines. */
    static int run(Terminal shell, Project project, Engine.Until until, boolean examine) {
        TerminalLog log = new TerminalLog(shell);
        AtomicBoolean stopped = new AtomicBoolean();
        CompletableFuture<Engine> opened = new CompletableFuture<>();
        Signals.onStop(() -> {
            if (stopped.getAndSet(true)) {
                Runtime.getRuntime().halt(INTERRUPTED);
            }
            log.say("Stopping: ending the sessions and saving their work. Ctrl-C again leaves at once.");
            opened.join().stop();
        });
        RunSummary summary;
        WebServerHost page = new WebServerHost(shell, project, log);
        StartWarnings warnings = new StartWarnings(project, log);
        try (Engine engine = Engine.open(
                        project, until, List.of(log, page, warnings), Clock.system(ZoneId.systemDefault()));
                page;
                warnings) {
            opened.complete(engine);
            page.serve(engine);
            if (examine) {
                warnings.check(engine);
            }
            log.say("Noodle works on " + project.root() + " in "
                    + engine.config().mode().word() + " mode, and lands on " + engine.target() + ".");
            summary = engine.run();
        } finally {
            log.finish();
        }
        shell.print(summary.landed() + " landed, " + summary.failed() + " failed. Spent in this run: "
                + TerminalLog.spending(summary.spent()) + ".");
        StatusText.orders(shell, JsonRecords.tree(summary.status()));
        boolean bad = summary.failed() > 0 || summary.broken();
        return bad && !stopped.get() ? Cli.FAILED : 0;
    }
}
