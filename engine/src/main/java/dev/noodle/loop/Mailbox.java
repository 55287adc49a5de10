package dev.noodle.loop;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** The one way into the loop's thread. */
final class Mailbox implements Executor {
    private final BlockingQueue<Runnable> messages = new LinkedBlockingQueue<>();

    @Override
    public void execute(Runnable message) {
        messages.add(message);
    }

    void wake() {
        execute(() -> {});
    }

    boolean empty() {
        return messages.isEmpty();
    }

    /** All that has come, after waiting up to this long for the first. */
    List<Runnable> take(Duration patience) throws InterruptedException {
        List<Runnable> taken = new ArrayList<>();
        Runnable first = messages.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
        if (first != null) {
            taken.add(first);
            messages.drainTo(taken);
        }
        return taken;
    }
}
