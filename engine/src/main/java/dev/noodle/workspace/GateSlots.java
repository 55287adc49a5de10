package dev.noodle.workspace;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntSupplier;

/** The line in which runs of the gates wait, since each may be a whole build, or need a port that the others need too. */
final class GateSlots {
    private static final long LOOK_MILLIS = 50;

    private final Deque<Slot> line = new ArrayDeque<>();
    private final Set<Slot> running = new HashSet<>();

    /** One run's place, first in the line and then among those that run. */
    final class Slot implements AutoCloseable {
        private boolean alone;
        private boolean shared;

        /** Whether any other ran beside it so far. */
        boolean shared() {
            synchronized (GateSlots.this) {
                return shared;
            }
        }

        @Override
        public void close() {
            synchronized (GateSlots.this) {
                line.remove(this);
                running.remove(this);
                GateSlots.this.notifyAll();
            }
        }
    }

    /**
     * Waits until fewer than {@code most} run. With 1, none joins this one later either.
     *
     * @param first whether it goes to the head of the line
     * @param check is called while it waits, and throws if the run is no longer wanted
     */
    synchronized Slot take(IntSupplier most, boolean first, Runnable check) {
        Slot slot = new Slot();
        if (first) {
            line.addFirst(slot);
        } else {
            line.addLast(slot);
        }
        try {
            while (!slot.equals(line.peekFirst())
                    || running.size() >= most.getAsInt()
                    || running.stream().anyMatch(other -> other.alone)) {
                check.run();
                wait(LOOK_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while waiting for a gate slot", e);
        } finally {
            line.remove(slot);
            notifyAll();
        }
        slot.alone = most.getAsInt() == 1;
        slot.shared = !running.isEmpty();
        running.forEach(other -> other.shared = true);
        running.add(slot);
        return slot;
    }
}
