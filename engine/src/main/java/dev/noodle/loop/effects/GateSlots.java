package dev.noodle.loop.effects;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** A limit on the orders that run their gates at once, since each may be a whole build. */
final class GateSlots {
    private final Set<String> cancelled = new HashSet<>();
    private int taken;

    /** Runs the gates once a slot is free. Gives nothing if the order was cancelled first. */
    <T> Optional<T> run(String order, Supplier<Integer> most, Supplier<T> gates) {
        if (!enter(order, most)) {
            return Optional.empty();
        }
        try {
            return Optional.of(gates.get());
        } finally {
            leave();
        }
    }

    synchronized void cancel(String order) {
        cancelled.add(order);
        notifyAll();
    }

    synchronized void allow(String order) {
        cancelled.remove(order);
    }

    private synchronized boolean enter(String order, Supplier<Integer> most) {
        try {
            while (taken >= most.get() && !cancelled.contains(order)) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
        if (cancelled.remove(order)) {
            return false;
        }
        taken++;
        return true;
    }

    private synchronized void leave() {
        taken--;
        notifyAll();
    }
}
