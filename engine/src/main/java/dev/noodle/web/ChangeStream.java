package dev.noodle.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import dev.noodle.files.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Server-sent events that say only "look again". One thread serves all pages, and there is none while none is open. */
final class ChangeStream {
    private static final int MAX_PAGES = 64;
    private static final Duration LEAST_GAP = Duration.ofMillis(200);
    private static final Duration WHILE_BUSY = Duration.ofSeconds(2);
    private static final byte[] CHANGED = "retry: 1000\ndata: changed\n\n".getBytes(UTF_8);

    private final List<HttpExchange> pages = new CopyOnWriteArrayList<>();
    private final Semaphore news = new Semaphore(0);
    private final BooleanSupplier busy;
    private volatile boolean sending;

    /** While {@code busy}, a log can grow with no change to the status. */
    ChangeStream(BooleanSupplier busy) {
        this.busy = busy;
    }

    /** A new page is news, which also shows up the pages that were closed since the last. */
    synchronized void subscribe(HttpExchange exchange) throws IOException {
        Response.of(200, "text/event-stream", "").begin(exchange);
        pages.add(exchange);
        if (!sending) {
            sending = true;
            Threads.start("web-events", this::send);
        }
        changed();
    }

    void changed() {
        if (sending) {
            news.release();
        }
    }

    private synchronized boolean wanted() {
        sending = !pages.isEmpty();
        return sending;
    }

    private void send() {
        try {
            while (wanted()) {
                boolean changed = news.tryAcquire(
                        busy.getAsBoolean() ? WHILE_BUSY.toMillis() : Long.MAX_VALUE, TimeUnit.MILLISECONDS);
                if (changed) {
                    news.drainPermits();
                }
                pages.forEach(this::tell);
                while (pages.size() > MAX_PAGES) {
                    drop(pages.get(0));
                }
                Threads.pause(LEAST_GAP);
            }
        } catch (InterruptedException e) {
            sending = false;
        }
    }

    private void tell(HttpExchange page) {
        try {
            page.getResponseBody().write(CHANGED);
            page.getResponseBody().flush();
        } catch (IOException e) {
            drop(page);
        }
    }

    private void drop(HttpExchange page) {
        pages.remove(page);
        page.close();
    }
}
