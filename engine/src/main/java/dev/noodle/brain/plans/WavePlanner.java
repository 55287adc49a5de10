package dev.noodle.brain.plans;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Puts phases into waves. The phases of one wave run at once. */
final class WavePlanner {
    private WavePlanner() {}

    /**
     * The waves of these phases, in order. A dependency on a phase that is not among them counts as met. Phases that
     * wait on a cycle are in no wave.
     */
    static List<List<Phase>> of(List<Phase> phases) {
        List<Phase> waiting = new ArrayList<>(phases);
        List<List<Phase>> waves = new ArrayList<>();
        int first = Math.min(
                1, phases.stream().mapToInt(phase -> earliest(phase, 1)).min().orElse(1));
        for (int wave = first; ; wave++) {
            Set<String> open = waiting.stream().map(Phase::number).collect(Collectors.toSet());
            List<Phase> free = waiting.stream()
                    .filter(phase -> Collections.disjoint(open, phase.dependsOn()))
                    .toList();
            if (free.isEmpty()) {
                return waves;
            }
            int now = Math.max(
                    wave,
                    free.stream()
                            .mapToInt(phase -> earliest(phase, first))
                            .min()
                            .orElseThrow());
            List<Phase> chosen = apart(
                    free.stream().filter(phase -> earliest(phase, first) <= now).toList());
            waves.add(chosen);
            waiting.removeAll(chosen);
            wave = now;
        }
    }

    private static int earliest(Phase phase, int unwritten) {
        return requireNonNullElse(phase.wave(), unwritten);
    }

    /** A phase that is put off still claims its files, so that those who share them keep the written order. */
    private static List<Phase> apart(List<Phase> due) {
        List<Phase> chosen = new ArrayList<>();
        List<FileScope> claimed = new ArrayList<>();
        for (Phase phase : due) {
            FileScope scope = new FileScope(phase.files());
            if (claimed.stream().noneMatch(scope::meets)) {
                chosen.add(phase);
            }
            claimed.add(scope);
        }
        return List.copyOf(chosen);
    }

    /** One cycle among the phases, each waiting for the next and the last for the first; empty if there is none. */
    static List<Phase> cycle(List<Phase> phases) {
        Map<String, Phase> stuck = new LinkedHashMap<>();
        phases.forEach(phase -> stuck.putIfAbsent(phase.number(), phase));
        of(phases).forEach(wave -> wave.forEach(phase -> stuck.remove(phase.number())));
        List<Phase> trail = new ArrayList<>();
        Optional<Phase> next = stuck.values().stream().findFirst();
        while (next.isPresent() && !trail.contains(next.get())) {
            trail.add(next.get());
            next = next.get().dependsOn().stream()
                    .filter(stuck::containsKey)
                    .findFirst()
                    .map(stuck::get);
        }
        return next.isEmpty() ? List.of() : trail.subList(trail.indexOf(next.get()), trail.size());
    }
}
