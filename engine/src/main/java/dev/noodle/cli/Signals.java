package dev.noodle.cli;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

/** Handles Ctrl-C and SIGTERM. A shutdown hook could not tell a second Ctrl-C from the first. */
final class Signals {
    private Signals() {}

    static void onStop(Runnable action) {
        on(List.of("INT", "TERM", "HUP"), action);
    }

    /** The JDK keeps {@code sun.misc.Signal} for this, but javac warns of any direct use, so it is reached by name. */
    static void on(List<String> names, Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            var run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(action);
            Object proxy =
                    MethodHandleProxies.asInterfaceInstance(handler, MethodHandles.dropArguments(run, 0, signal));
            for (String name : names) {
                signal.getMethod("handle", signal, handler)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("This JVM has no module jdk.unsupported, so Noodle can't stop cleanly on it.", e);
        }
    }
}
