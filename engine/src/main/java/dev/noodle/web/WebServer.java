package dev.noodle.web;

import com.sun.net.httpserver.HttpServer;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Serves the page of one project, on the loopback addresses only. */
public final class WebServer implements AutoCloseable {
    private static final int PORTS_TRIED = 50;
    private static final int MAX_PORT = 65_535;
    private static final int THREADS = 6;

    private final Project project;
    private final List<HttpServer> listeners;
    private final PageAddress address;
    private final ChangeStream events;
    private final ThreadPoolExecutor workers;

    private WebServer(PageSource source, String token, List<HttpServer> listeners) {
        project = source.project();
        this.listeners = listeners;
        address = new PageAddress(listeners.get(0).getAddress().getPort(), token);
        events = new ChangeStream(() -> !source.status().get().active().isEmpty());
        workers = new ThreadPoolExecutor(
                THREADS, THREADS, 20, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Threads.named("web"));
        workers.allowCoreThreadTimeOut(true);
        Routes routes = new Routes(new PageData(source), new AccessGuard(address), events);
        for (HttpServer listener : listeners) {
            listener.createContext("/", routes);
            listener.setExecutor(workers);
            listener.start();
        }
    }

    /** Listens on the configured port, or the next free one. Call it on a daemon thread: the JDK's threads take after it. */
    public static WebServer start(PageSource source) {
        Project project = source.project();
        // Otherwise the body of each answer waits 40 ms for the acknowledgement of its headers.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        String token = PageAddress.token(project);
        WebServer server = new WebServer(
                source, token, listen(source.config().get().server().port()));
        try {
            server.address.publish(project);
        } catch (RuntimeException e) {
            server.close();
            throw e;
        }
        return server;
    }

    private static List<HttpServer> listen(int first) {
        int last = Math.min(MAX_PORT, first + PORTS_TRIED - 1);
        for (int port = first; port <= last; port++) {
            try {
                return listenOnBoth(first == 0 ? 0 : port);
            } catch (BindException e) {
                // Taken, so the next one is tried.
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        throw new BadInput(
                "No port from " + first + " to " + last + " is free. Set server.port in " + Project.CONFIG + ".");
    }

    /** A browser tries ::1 for localhost too, and would hand the token to any other program that listened there. */
    private static List<HttpServer> listenOnBoth(int port) throws IOException {
        HttpServer four =
                HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
        byte[] one = new byte[16];
        one[15] = 1;
        InetAddress six = InetAddress.getByAddress(one);
        try {
            return usable(six)
                    ? List.of(
                            four,
                            HttpServer.create(
                                    new InetSocketAddress(six, four.getAddress().getPort()), 0))
                    : List.of(four);
        } catch (IOException e) {
            // The JDK's server gives its port back only from its own thread.
            four.start();
            four.stop(0);
            throw e;
        }
    }

    private static boolean usable(InetAddress address) {
        try (ServerSocket trial = new ServerSocket(0, 1, address)) {
            return trial.isBound();
        } catch (IOException e) {
            return false;
        }
    }

    public PageAddress address() {
        return address;
    }

    /** Tells the open pages to look again. It never blocks. */
    public void changed() {
        events.changed();
    }

    @Override
    public void close() {
        address.withdraw(project);
        // Stopping one takes up to 200 ms, which the end of a run should not wait for.
        listeners.forEach(listener -> Threads.start("web-stop", () -> listener.stop(0)));
        workers.shutdown();
    }
}
