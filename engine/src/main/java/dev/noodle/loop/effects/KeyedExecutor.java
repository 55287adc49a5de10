package dev.noodle.loop.effects;

import static java.util.Objects.requireNonNull;

import dev.noodle.files.Failures;
import dev.noodle.files.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Worker threads. Tasks of one lane run one after another, in the order given; executor run side by side. */
public final class KeyedExecutor {
    private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("worker"));
    private final Map<String, Deque<Runnable>> waiting = new HashMap<>();
    private final Consumer<String> failures;
    private final Runnable drained;

    /** {@code failures} hears of a task that threw, and {@code drained} of each lane that runs empty. */
    public KeyedExecutor(Consumer<String> failures, Runnable drained) {
        this.failures = failures;
        this.drained = drained;
    }

    public synchronized void run(String lane, Runnable task) {
        Deque<Runnable> queue = waiting.get(lane);
        if (queue != null) {
            queue.addLast(task);
        } else {
            waiting.put(lane, new ArrayDeque<>(List.of(task)));
            threads.execute(() -> work(lane));
        }
    }

    public synchronized boolean idle() {
        return waiting.isEmpty();
    }

    private void work(String lane) {
        for (Runnable task = next(lane); task != null; task = next(lane)) {
            try {
                task.run();
            } catch (RuntimeException e) {
                failures.accept(Failures.describe(e));
            }
        }
        drained.run();
    }

    private synchronized @Nullable Runnable next(String lane) {
        Runnable task = requireNonNull(waiting.get(lane)).pollFirst();
        if (task == null) {
            waiting.remove(lane);
        }
        return task;
    }
}
