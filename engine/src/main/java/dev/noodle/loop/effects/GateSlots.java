package dev.noodle.loop.effects;

import java.util.function.Supplier;

/** Lets no more orders run their gates at once than may run sessions, since each may be a whole build. */
final class GateSlots {
    private int taken;

    <T> T holding(Supplier<Integer> most, Supplier<T> action) {
        enter(most);
        try {
            return action.get();
        } finally {
            leave();
        }
    }

    private synchronized void enter(Supplier<Integer> most) {
        try {
            while (taken >= most.get()) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        taken++;
    }

    private synchronized void leave() {
        taken--;
        notifyAll();
    }
}
