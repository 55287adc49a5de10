package dev.noodle.cli;

import dev.noodle.config.Project;
import dev.noodle.events.EngineListener;
import dev.noodle.files.Threads;
import dev.noodle.loop.Engine;
import dev.noodle.status.Status;
import dev.noodle.web.PageSource;
import dev.noodle.web.WebServer;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Keeps the web page beside a loop. The server starts on a thread of its own, and only after the loop's first status,
 * by when the first sessions are under way. A page that can't start is a warning.
 */
final class WebServerHost implements EngineListener, AutoCloseable {
    private final Terminal shell;
    private final Project project;
    private final TerminalLog log;
    private final AtomicReference<Status> latest = new AtomicReference<>();
    private volatile Runnable onStatus = () -> {};
    private Runnable onClose = () -> {};
    private boolean closed;

    WebServerHost(Terminal shell, Project project, TerminalLog log) {
        this.shell = shell;
        this.project = project;
        this.log = log;
    }

    /** Before the engine runs. */
    void serve(Engine engine) {
        if (engine.config().server().enabled()) {
            onStatus = () -> {
                onStatus = () -> {};
                Threads.start("web-start", () -> start(engine));
            };
        }
    }

    private synchronized void start(Engine engine) {
        if (closed) {
            return;
        }
        try {
            WebServer server = WebServer.start(new PageSource(
                    project, engine.repository(), engine::config, () -> Objects.requireNonNull(latest.get())));
            onStatus = server::changed;
            onClose = server::close;
            log.say("The page is at " + server.address().url());
            UiCommand.open(shell, server.address());
        } catch (RuntimeException e) {
            log.onWarning("The web page could not start, and the loop runs without it. "
                    + project.diagnostics().record(e));
        }
    }

    @Override
    public void onStatus(Status status) {
        latest.set(status);
        onStatus.run();
    }

    @Override
    public synchronized void close() {
        closed = true;
        onClose.run();
    }
}
