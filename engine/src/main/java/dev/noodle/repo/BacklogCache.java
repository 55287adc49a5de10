package dev.noodle.repo;

import dev.noodle.brain.todos.Backlog;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** Remembers the last few backlogs, because a landing meets the same large text several times. */
public final class BacklogCache {
    private static final int KEPT = 3;

    private final Deque<Backlog> recent = new ArrayDeque<>();

    public Backlog parse(String text, String fileName) {
        Backlog backlog = find(text, fileName).orElseGet(() -> Backlog.parse(text, fileName));
        remember(backlog);
        return backlog;
    }

    private synchronized Optional<Backlog> find(String text, String fileName) {
        return recent.stream()
                .filter(known -> known.text().equals(text) && known.fileName().equals(fileName))
                .findFirst();
    }

    synchronized void remember(Backlog backlog) {
        recent.remove(backlog);
        recent.addFirst(backlog);
        if (recent.size() > KEPT) {
            recent.removeLast();
        }
    }
}
