package dev.noodle.brain.plans;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Puts phases into waves. The phases of one wave run at once. */
final class WavePlanner {
    private final List<List<Phase>> waves = new ArrayList<>();
    private final Map<String, Phase> waiting = new LinkedHashMap<>();

    /** For a phase that was put off, the phase that it shares a file with. It can't run while that one waits. */
    private final Map<String, String> rivals = new HashMap<>();

    private final Map<String, FileScope> scopes = new HashMap<>();

    /** A dependency on a phase that is not among these counts as met. */
    WavePlanner(List<Phase> phases) {
        phases.forEach(phase -> waiting.put(phase.number(), phase));
        int first = Math.min(1, lowestWave(phases, 1));
        int wave = first;
        for (List<Phase> free = free(); !free.isEmpty(); free = free()) {
            int now = Math.max(wave, lowestWave(free, first));
            List<Phase> chosen = apart(free.stream()
                    .filter(phase -> requireNonNullElse(phase.wave(), first) <= now)
                    .toList());
            waves.add(chosen);
            chosen.forEach(phase -> waiting.remove(phase.number()));
            wave = now + 1;
        }
    }

    /** The waves in order. Phases that wait on a cycle are in none. */
    List<List<Phase>> waves() {
        return waves;
    }

    private List<Phase> free() {
        return waiting.values().stream()
                .filter(phase -> Collections.disjoint(waiting.keySet(), phase.dependsOn()))
                .toList();
    }

    private static int lowestWave(List<Phase> phases, int unwritten) {
        return phases.stream()
                .mapToInt(phase -> requireNonNullElse(phase.wave(), unwritten))
                .min()
                .orElse(unwritten);
    }

    /** A phase that is put off still claims its files, so that those who share them keep the written order. */
    private List<Phase> apart(List<Phase> due) {
        List<Phase> chosen = new ArrayList<>();
        for (int i = 0; i < due.size(); i++) {
            Phase phase = due.get(i);
            if (!waiting.containsKey(rivals.get(phase.number()))) {
                scope(phase)
                        .lastMet(due.subList(0, i), this::scope)
                        .ifPresentOrElse(rival -> rivals.put(phase.number(), rival.number()), () -> chosen.add(phase));
            }
        }
        return List.copyOf(chosen);
    }

    private FileScope scope(Phase phase) {
        return scopes.computeIfAbsent(phase.number(), number -> new FileScope(phase.files()));
    }

    /** One cycle among the phases, each waiting for the next and the last for the first; empty if there is none. */
    List<Phase> cycle() {
        List<Phase> trail = new ArrayList<>();
        Optional<Phase> next = waiting.values().stream().findFirst();
        while (next.isPresent() && !trail.contains(next.get())) {
            trail.add(next.get());
            next = next.get().dependsOn().stream()
                    .filter(waiting::containsKey)
                    .findFirst()
                    .map(waiting::get);
        }
        return next.isEmpty() ? List.of() : trail.subList(trail.indexOf(next.get()), trail.size());
    }
}
