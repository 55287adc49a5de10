package dev.noodle.loop;

import static java.util.Objects.requireNonNull;

import dev.noodle.agents.Providers;
import dev.noodle.agents.SessionResult;
import dev.noodle.config.Project;
import dev.noodle.events.EngineEvent;
import dev.noodle.events.EngineListener;
import dev.noodle.orders.EventType;
import dev.noodle.schedule.Route;
import dev.noodle.state.LoopState;
import dev.noodle.status.Status;
import dev.noodle.status.WaitReason;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Which providers can take a session now. */
public final class ProviderHealth implements EngineListener {
    private static final Duration UNKNOWN_RESET = Duration.ofMinutes(15);
    private static final Duration LEAST_PAUSE = Duration.ofSeconds(1);
    private static final Duration LOOK_AGAIN = Duration.ofSeconds(5);

    private final Project project;
    private final LoopState state;
    private final Map<String, String> refused = new TreeMap<>();
    private final Map<String, Optional<String>> missing = new TreeMap<>();
    private Instant looked = Instant.EPOCH;

    public ProviderHealth(Project project, LoopState state) {
        this.project = project;
        this.state = state;
    }

    public void sessionEnded(String provider, SessionResult result, Instant now) {
        if (result.kind() == SessionResult.Kind.UNUSABLE) {
            refused.put(provider, result.message() + " Then type: noodle resume");
        } else if (result.kind() == SessionResult.Kind.USAGE_LIMIT) {
            // A reset that is long past is a clock's error, and believing it would start one session after another.
            boolean credible = result.resetAt() != null && result.resetAt().isAfter(now.minusSeconds(60));
            Instant until = credible
                    ? Collections.max(List.of(result.resetAt(), now)).plus(LEAST_PAUSE)
                    : now.plus(UNKNOWN_RESET);
            state.limited.put(
                    provider,
                    new Status.ProviderPause(
                            provider,
                            provider + " is at its usage limit. Work continues "
                                    + WaitReason.clock(until, now)
                                    + ", or when you type: noodle resume",
                            until));
        }
    }

    Optional<WaitReason> waitFor(String provider, Pass pass) {
        if (!pass.now.isBefore(looked.plus(LOOK_AGAIN))) {
            missing.clear();
            looked = pass.now;
        }
        Optional<String> absent = provider.equals(Route.SHELL)
                ? Optional.empty()
                : missing.computeIfAbsent(provider, name -> Providers.unusable(project, pass.config(), name));
        absent.ifPresent(reason -> pass.wakeAt(looked.plus(LOOK_AGAIN)));
        return absent.or(() -> Optional.ofNullable(refused.get(provider)))
                .map(WaitReason::forPerson)
                .or(() -> Optional.ofNullable(state.limited.get(provider))
                        .filter(pause -> !pass.reached(requireNonNull(pause.until())))
                        .map(pause -> WaitReason.forPerson(pause.reason())));
    }

    public List<Status.ProviderPause> pauses(Instant now) {
        state.limited.values().removeIf(pause -> !requireNonNull(pause.until()).isAfter(now));
        Map<String, Status.ProviderPause> pauses = new TreeMap<>(state.limited);
        refused.forEach((name, reason) -> pauses.put(name, new Status.ProviderPause(name, reason, null)));
        missing.forEach((name, reason) ->
                reason.ifPresent(text -> pauses.put(name, new Status.ProviderPause(name, text, null))));
        return List.copyOf(pauses.values());
    }

    /** A changed configuration may have mended a provider, and a resume tries all of them again. */
    @Override
    public void onEvent(EngineEvent event) {
        if (event.is(EventType.CONFIG_CHANGED) || event.is(EventType.LOOP_RESUMED)) {
            refused.clear();
            missing.clear();
        }
        if (event.is(EventType.LOOP_RESUMED)) {
            state.limited.clear();
        }
    }
}
