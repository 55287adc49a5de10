package dev.noodle.loop.messages;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** The queue of messages that is the one way into the loop's thread. */
public final class Mailbox {
    private final BlockingQueue<Message> messages = new LinkedBlockingQueue<>();

    public void send(Message message) {
        messages.add(message);
    }

    public void warn(String text) {
        send(new Message.Warning(text));
    }

    public void wake() {
        send(new Message.Wake());
    }

    public boolean empty() {
        return messages.isEmpty();
    }

    /** All that has come, after waiting up to this long for the first. */
    public List<Message> take(Duration patience) throws InterruptedException {
        List<Message> taken = new ArrayList<>();
        Message first = messages.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
        if (first != null) {
            taken.add(first);
            messages.drainTo(taken);
        }
        return taken;
    }
}
