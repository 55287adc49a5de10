package dev.noodle.loop;

import static java.util.Objects.requireNonNull;

import dev.noodle.agents.Providers;
import dev.noodle.agents.SessionResult;
import dev.noodle.config.Project;
import dev.noodle.schedule.Route;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Which providers can take a session now. */
final class ProviderHealth {
    private static final Duration UNKNOWN_RESET = Duration.ofMinutes(15);
    private static final Duration LEAST_PAUSE = Duration.ofSeconds(1);
    private static final Duration LOOK_AGAIN = Duration.ofSeconds(5);

    private final Project project;
    private final Standing standing;
    private final Map<String, String> refused = new TreeMap<>();
    private final Map<String, Optional<String>> missing = new TreeMap<>();
    private Instant looked = Instant.EPOCH;

    ProviderHealth(Project project, Standing standing) {
        this.project = project;
        this.standing = standing;
    }

    void heard(String provider, SessionResult result, Instant now) {
        if (result.kind() == SessionResult.Kind.UNUSABLE) {
            refused.put(provider, result.message() + " Then type: noodle resume");
        } else if (result.kind() == SessionResult.Kind.USAGE_LIMIT) {
            // A reset that is long past is a clock's error, and believing it would start one session after another.
            boolean credible = result.resetAt() != null && result.resetAt().isAfter(now.minusSeconds(60));
            Instant until = credible
                    ? Collections.max(List.of(result.resetAt(), now)).plus(LEAST_PAUSE)
                    : now.plus(UNKNOWN_RESET);
            standing.limited.put(
                    provider,
                    new Status.ProviderPause(
                            provider,
                            provider + " is at its usage limit. Work continues "
                                    + Wait.clock(until, now)
                                    + ", or when you type: noodle resume",
                            until));
        }
    }

    Optional<Wait> waitFor(String provider, Round round) {
        if (!round.now.isBefore(looked.plus(LOOK_AGAIN))) {
            missing.clear();
            looked = round.now;
        }
        Optional<String> absent = provider.equals(Route.SHELL)
                ? Optional.empty()
                : missing.computeIfAbsent(provider, name -> Providers.unusable(project, round.config(), name));
        absent.ifPresent(reason -> round.wakeAt(looked.plus(LOOK_AGAIN)));
        return absent.or(() -> Optional.ofNullable(refused.get(provider)))
                .map(Wait::forPerson)
                .or(() -> Optional.ofNullable(standing.limited.get(provider))
                        .filter(pause -> !round.reached(requireNonNull(pause.until())))
                        .map(pause -> Wait.forPerson(pause.reason())));
    }

    List<Status.ProviderPause> pauses(Instant now) {
        standing.limited
                .values()
                .removeIf(pause -> !requireNonNull(pause.until()).isAfter(now));
        Map<String, Status.ProviderPause> pauses = new TreeMap<>(standing.limited);
        refused.forEach((name, reason) -> pauses.put(name, new Status.ProviderPause(name, reason, null)));
        missing.forEach((name, reason) ->
                reason.ifPresent(text -> pauses.put(name, new Status.ProviderPause(name, text, null))));
        return List.copyOf(pauses.values());
    }

    /** The configuration has changed, which may have mended one. */
    void lookAgain() {
        refused.clear();
        missing.clear();
    }

    void resume() {
        lookAgain();
        standing.limited.clear();
    }
}
