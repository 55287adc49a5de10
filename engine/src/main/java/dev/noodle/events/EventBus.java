package dev.noodle.events;

import dev.noodle.files.DiagnosticLog;
import dev.noodle.orders.EngineEventType;
import dev.noodle.status.Status;
import dev.noodle.team.TeamView;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Hands events, warnings and the status to every listener in turn. It is for the loop's thread alone. */
public final class EventBus {
    private static final int KEPT_PROBLEMS = 10;

    private final List<EngineListener> listeners = new ArrayList<>();
    private final Set<String> problems = new LinkedHashSet<>();
    private final DiagnosticLog diagnostics;
    private final Clock clock;
    private Set<String> warned = Set.of();

    public EventBus(DiagnosticLog diagnostics, Clock clock) {
        this.diagnostics = diagnostics;
        this.clock = clock;
    }

    public void add(EngineListener listener) {
        listeners.add(listener);
    }

    public void publish(EngineEvent event) {
        each(listener -> listener.onEvent(event));
    }

    /** An event about the loop itself. */
    public void publish(EngineEventType type, String text) {
        publish(EngineEvent.Announced.of(type, text, clock.instant()));
    }

    public void publish(Status status) {
        each(listener -> listener.onStatus(status));
    }

    /** A problem that no state shows. It stays among the warnings until newer ones displace it. */
    public void warn(String text) {
        problems.remove(text);
        problems.add(text);
        if (problems.size() > KEPT_PROBLEMS) {
            problems.remove(problems.iterator().next());
        }
    }

    public void warn(RuntimeException failure) {
        warn(diagnostics.record(failure));
    }

    /** These warnings and the recent problems. Listeners are told of those that are new. */
    public List<String> warnings(List<String> current) {
        List<String> all =
                Stream.concat(current.stream(), problems.stream()).distinct().toList();
        all.stream()
                .filter(text -> !warned.contains(gist(text)))
                .forEach(text -> each(listener -> listener.onWarning(text)));
        warned = all.stream().map(EventBus::gist).collect(Collectors.toSet());
        return all;
    }

    /** A warning is no news for having lasted long enough to need a person. */
    private static String gist(String warning) {
        return warning.replace(TeamView.WAITS, "");
    }

    /** A listener that fails must not cost the others their turn, or an order its other effects. */
    private void each(Consumer<EngineListener> call) {
        for (EngineListener listener : listeners) {
            try {
                call.accept(listener);
            } catch (RuntimeException e) {
                warn(e);
            }
        }
    }
}
