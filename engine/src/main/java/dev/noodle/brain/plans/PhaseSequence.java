package dev.noodle.brain.plans;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.noodle.brain.notes.LintFinding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan's phases in the order that they are written, and the parts and waves in which they run. */
record PhaseSequence(List<Phase> phases, List<LandablePart> parts) {
    static final PhaseSequence NONE = new PhaseSequence(List.of(), List.of(new LandablePart("1", List.of())));

    static PhaseSequence of(List<PhaseText> sources, int pauseEvery, Consumer<LintFinding> problems) {
        Map<String, PhaseText> byNumber = new LinkedHashMap<>();
        for (PhaseText source : sources) {
            PhaseText first = byNumber.putIfAbsent(StepLabel.key(source.number()), source);
            if (first != null) {
                problems.accept(LintFinding.error(
                        source.file(),
                        source.line(),
                        "phase " + source.number() + " is also at " + first.file() + ":" + first.line()
                                + ". Give each phase a number of its own."));
            }
        }
        Map<String, List<Phase>> byPart = new LinkedHashMap<>();
        List<String> parts =
                byNumber.values().stream().map(PhaseText::part).distinct().toList();
        PhaseText previous = null;
        for (PhaseText source : byNumber.values()) {
            byPart.computeIfAbsent(source.part(), part -> new ArrayList<>())
                    .add(phase(source, previous, byNumber, parts, problems));
            previous = source;
        }
        return arrange(byPart, pauseEvery, cycle -> problems.accept(cycleProblem(cycle, byNumber)));
    }

    private static Phase phase(
            PhaseText source,
            @Nullable PhaseText previous,
            Map<String, PhaseText> all,
            List<String> parts,
            Consumer<LintFinding> problems) {
        Integer wave = source.field(PhaseFields.WAVE)
                .flatMap(field -> wave(field, source, problems))
                .orElse(null);
        List<String> after = source.field(PhaseFields.DEPENDS_ON)
                .map(field -> dependencies(field, source, all, parts, problems))
                .orElse(wave == null && previous != null ? List.of(previous.number()) : List.of());
        List<String> files = source.fields(PhaseFields.FILES).stream()
                .flatMap(field -> PhaseFields.list(field.value()).stream())
                .distinct()
                .toList();
        String validate = source.field(PhaseFields.VALIDATE)
                .map(field -> PhaseFields.unquoted(field.value()))
                .filter(command -> !command.isBlank())
                .orElse(null);
        return new Phase(
                source.number(),
                source.title(),
                source.text(),
                files,
                after,
                wave,
                validate,
                source.checkpoint().orElse(null),
                source.done(),
                source.file(),
                source.line());
    }

    private static Optional<Integer> wave(PhaseText.Field field, PhaseText source, Consumer<LintFinding> problems) {
        if (field.value().matches("\\d{1,6}")) {
            return Optional.of(Integer.valueOf(field.value()));
        }
        problems.accept(LintFinding.error(
                source.file(),
                field.line(),
                "the wave of phase " + source.number() + " is '" + field.value() + "'. Write a whole number."));
        return Optional.empty();
    }

    private static List<String> dependencies(
            PhaseText.Field field,
            PhaseText source,
            Map<String, PhaseText> all,
            List<String> parts,
            Consumer<LintFinding> problems) {

        Set<String> numbers = new LinkedHashSet<>();
        for (String entry : PhaseFields.list(field.value().replaceAll(" (?:and|&) ", ","))) {
            List<PhaseText> meant = StepLabel.ofReference(entry)
                    .filter(label -> label.separated() && !label.title().matches("(?i)(?:phase )?\\d.*+"))
                    .map(label -> meant(label, all))
                    .orElse(List.of());
            String subject = "phase " + source.number() + " depends on '" + entry + "', ";
            if (meant.isEmpty()) {
                problems.accept(LintFinding.error(
                        source.file(),
                        field.line(),
                        subject + "which is no phase of this plan. Its phases are "
                                + all.values().stream().map(PhaseText::number).collect(joining(", ")) + "."));
            } else if (parts.indexOf(meant.get(0).part()) > parts.indexOf(source.part())) {
                problems.accept(LintFinding.error(
                        source.file(),
                        field.line(),
                        subject + "which lands later, with PR " + meant.get(0).part() + ". Move one of the two."));
            }
            meant.forEach(other -> numbers.add(other.number()));
        }
        return List.copyOf(numbers);
    }

    private static List<PhaseText> meant(StepLabel label, Map<String, PhaseText> all) {
        return label.kind() == StepLabel.Kind.PR
                ? all.values().stream()
                        .filter(source -> StepLabel.key(source.part()).equals(label.key()))
                        .toList()
                : Stream.ofNullable(all.get(label.key())).toList();
    }

    private static LintFinding cycleProblem(List<Phase> cycle, Map<String, PhaseText> all) {
        Phase first = cycle.get(0);
        int line = requireNonNull(all.get(StepLabel.key(first.number())))
                .field(PhaseFields.DEPENDS_ON)
                .map(PhaseText.Field::line)
                .orElse(first.line());
        String round = cycle.stream().map(Phase::number).collect(joining(" -> ")) + " -> " + first.number();
        return LintFinding.error(
                first.file(),
                line,
                "phases wait for each other in a cycle: " + round
                        + ". Remove a dependency; a phase with neither wave nor depends_on follows the one before.");
    }

    /** Finished phases keep their place until the end, so that what follows them still follows what they followed. */
    private static PhaseSequence arrange(
            Map<String, List<Phase>> byPart, int pauseEvery, Consumer<List<Phase>> cycles) {
        Map<String, Phase> phases = new LinkedHashMap<>();
        byPart.values().forEach(part -> part.forEach(phase -> phases.put(phase.number(), phase)));
        List<LandablePart> parts = new ArrayList<>();
        int count = 0;
        for (Map.Entry<String, List<Phase>> part : byPart.entrySet()) {
            List<List<Phase>> waves = new ArrayList<>();
            WavePlanner planner = new WavePlanner(part.getValue());
            Optional.of(planner.cycle()).filter(cycle -> !cycle.isEmpty()).ifPresent(cycles);
            for (List<Phase> wave : planner.waves()) {
                List<Phase> open = new ArrayList<>();
                for (Phase written : wave) {
                    count++;
                    Phase phase = pauseEvery > 0 && count % pauseEvery == 0 && written.checkpoint() == null
                            ? written.withCheckpoint("human-verify: Look over the work up to phase " + written.number()
                                    + " (pause_every: " + pauseEvery + ").")
                            : written;
                    phases.put(phase.number(), phase);
                    if (!phase.done()) {
                        open.add(phase);
                    }
                }
                if (!open.isEmpty()) {
                    waves.add(List.copyOf(open));
                }
            }
            if (!waves.isEmpty()) {
                parts.add(new LandablePart(part.getKey().isEmpty() ? "1" : part.getKey(), List.copyOf(waves)));
            }
        }
        return new PhaseSequence(List.copyOf(phases.values()), parts.isEmpty() ? NONE.parts() : List.copyOf(parts));
    }
}
