package dev.noodle.schedule;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.files.TextFiles;
import dev.noodle.skills.Skill;
import dev.noodle.skills.Trigger;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** When each skill with a schedule last fired, and the events that it has yet to run for. Kept across restarts. */
public final class TriggerSchedule {
    private static final int MAX_PENDING = 50;

    private final Path file;
    private final boolean stored;
    private final Map<String, State> states = new TreeMap<>();

    private record State(
            String schedule, Instant firstSeen, @Nullable Instant lastFired, List<String> pending) {}

    public TriggerSchedule(Project project) {
        this(project, true);
    }

    /** Unless {@code stored}, changes stay in memory. */
    public TriggerSchedule(Project project, boolean stored) {
        this.stored = stored;
        file = project.runtime("triggers.json");
        saved(file)
                .ifPresent(saved -> saved.properties()
                        .forEach(entry -> JsonRecords.read(entry.getValue(), State.class)
                                .ifPresent(state -> states.put(entry.getKey(), state))));
    }

    /** A power cut can leave the file full of zeros, which must not stop a start. */
    private static Optional<JsonNode> saved(Path file) {
        try {
            return TextFiles.read(file).flatMap(Json::parse);
        } catch (BadInput e) {
            return Optional.empty();
        }
    }

    private State state(Skill skill, Instant now) {
        String schedule = requireNonNullElse(skill.schedule(), "");
        State known = states.get(skill.name());
        return known != null && known.schedule().equals(schedule) ? known : new State(schedule, now, null, List.of());
    }

    /** Notes the skills that are new, so that a cron line counts from when it was first seen. */
    public void see(List<Skill> skills, Instant now) {
        Map<String, State> before = Map.copyOf(states);
        skills.forEach(skill -> states.put(skill.name(), state(skill, now)));
        if (!before.equals(states)) {
            save();
        }
    }

    /** When the skill fires next; for an event, now if one is waiting. */
    public Optional<Instant> next(Skill skill, Instant now) {
        State state = state(skill, now);
        if (!state.pending().isEmpty()) {
            return Optional.of(now);
        }
        return Optional.ofNullable(skill.trigger())
                .flatMap(trigger -> trigger.next(state.lastFired(), state.firstSeen(), ZoneId.systemDefault()));
    }

    public void record(List<Skill> skills, String type, JsonNode payload, Instant now) {
        for (Skill skill : skills) {
            if (skill.trigger() instanceof Trigger.On on && on.eventType().equals(type)) {
                State state = state(skill, now);
                List<String> pending = new ArrayList<>(state.pending());
                pending.add("The event " + type + " came"
                        + (payload.isMissingNode() || payload.isNull()
                                ? "."
                                : ", with this payload:\n" + Json.line(payload)));
                states.put(
                        skill.name(),
                        new State(
                                state.schedule(),
                                state.firstSeen(),
                                state.lastFired(),
                                List.copyOf(
                                        pending.subList(Math.max(0, pending.size() - MAX_PENDING), pending.size()))));
                save();
            }
        }
    }

    /** Why the skill runs, for its prompt. All the events that have gathered go to one order. */
    public String cause(Skill skill, Instant now) {
        List<String> pending = state(skill, now).pending();
        return pending.isEmpty() ? "Its schedule is due: " + skill.schedule() : String.join("\n\n", pending);
    }

    public void fired(Skill skill, Instant now) {
        State state = state(skill, now);
        states.put(skill.name(), new State(state.schedule(), state.firstSeen(), now, List.of()));
        save();
    }

    private void save() {
        if (stored) {
            AtomicFiles.write(file, JsonRecords.write(states));
        }
    }
}
