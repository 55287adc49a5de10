package dev.noodle.loop.effects;

import static java.util.Objects.requireNonNull;

import dev.noodle.files.DiagnosticLog;
import dev.noodle.files.Threads;
import dev.noodle.loop.messages.Mailbox;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Worker threads. Tasks with the same key run one after another, in the order given; others run side by side. */
public final class KeyedExecutor {
    /** The key for writes to the loop's own files, which must keep their order. No order's id starts with a dot. */
    public static final String FILES = ".files";

    private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("worker"));
    private final Map<String, Deque<Runnable>> waiting = new HashMap<>();
    private final Mailbox mailbox;
    private final DiagnosticLog diagnostics;

    /** The loop is warned of a task that threw, and woken when a key has no task left. */
    public KeyedExecutor(Mailbox mailbox, DiagnosticLog diagnostics) {
        this.mailbox = mailbox;
        this.diagnostics = diagnostics;
    }

    public synchronized void run(String key, Runnable task) {
        Deque<Runnable> queue = waiting.get(key);
        if (queue != null) {
            queue.addLast(task);
        } else {
            waiting.put(key, new ArrayDeque<>(List.of(task)));
            threads.execute(() -> work(key));
        }
    }

    public synchronized boolean idle() {
        return waiting.isEmpty();
    }

    private void work(String key) {
        for (Runnable task = next(key); task != null; task = next(key)) {
            try {
                task.run();
            } catch (RuntimeException e) {
                mailbox.warn(diagnostics.record(e));
            }
        }
        mailbox.wake();
    }

    private synchronized @Nullable Runnable next(String key) {
        Runnable task = requireNonNull(waiting.get(key)).pollFirst();
        if (task == null) {
            waiting.remove(key);
        }
        return task;
    }
}
