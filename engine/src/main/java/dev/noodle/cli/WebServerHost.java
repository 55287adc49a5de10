package dev.noodle.cli;

import dev.noodle.config.Project;
import dev.noodle.files.Failures;
import dev.noodle.files.Threads;
import dev.noodle.loop.Engine;
import dev.noodle.loop.EngineListener;
import dev.noodle.status.Status;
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
    private final EngineListener log;
    private final AtomicReference<Status> latest = new AtomicReference<>();
    private volatile Runnable onStatus = () -> {};
    private Runnable onClose = () -> {};
    private boolean closed;

    WebServerHost(Terminal shell, Project project, EngineListener log) {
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
            WebServer server = WebServer.start(project, engine, () -> Objects.requireNonNull(latest.get()));
            onStatus = server::changed;
            onClose = server::close;
            log.happened(
                    "page.started", "", "The page is at " + server.address().url());
            UiCommand.open(shell, server.address());
        } catch (RuntimeException e) {
            log.warned("The web page could not start, and the loop runs without it. " + Failures.describe(e));
        }
    }

    @Override
    public void happened(String type, String subject, String text) {
        log.happened(type, subject, text);
    }

    @Override
    public void warned(String text) {
        log.warned(text);
    }

    @Override
    public void status(Status status) {
        log.status(status);
        latest.set(status);
        onStatus.run();
    }

    @Override
    public synchronized void close() {
        closed = true;
        onClose.run();
    }
}
