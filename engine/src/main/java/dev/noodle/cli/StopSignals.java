package dev.noodle.cli;

import dev.noodle.config.Project;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** The signals that stop a loop, and what each says about why. */
final class StopSignals {
    static final String INTERRUPT = "Ctrl-C stopped it.";

    private final AtomicReference<String> reason = new AtomicReference<>();

    /** The first signal asks the loop to stop, and a second one from an impatient person leaves at once. */
    StopSignals(Project project, Runnable stop, Runnable leave) {
        Consumer<String> insist = why -> (reason.compareAndSet(null, why) ? stop : leave).run();
        // A terminal that closes may hang up twice, and two people may type noodle stop.
        Consumer<String> ask = why -> {
            if (reason.compareAndSet(null, why)) {
                stop.run();
            }
        };
        Signals.on(List.of("INT"), () -> insist.accept(INTERRUPT));
        Signals.on(
                List.of("HUP"),
                () -> ask.accept("Its terminal was closed. To outlast that, use: noodle start --detach"));
        Signals.on(List.of("TERM"), () -> {
            if (StopCommand.askedOfThisProcess(project)) {
                ask.accept("Somebody typed noodle stop.");
            } else {
                insist.accept("It was told to end (SIGTERM), as at a shutdown.");
            }
        });
    }

    /** Why the loop was stopped, if it was. */
    Optional<String> reason() {
        return Optional.ofNullable(reason.get());
    }
}
