package dev.noodle.orders;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one stage does. A null provider, model or runtime is decided when the session starts.
 *
 * @param skill empty for a stage that only has a prompt
 * @param lens set on the reviewers of a panel
 */
public record Task(
        String skill,
        String prompt,
        @Nullable String provider,
        @Nullable String model,
        @Nullable String runtime,
        boolean readOnly,
        boolean verdictRequired,
        @Nullable String lens,
        @Nullable Phase phase) {

    /** The skill that runs as a panel: reviewers with a lens each, then a lead. */
    public static final String PANEL = "adversarial-review";

    /**
     * A plan's phase.
     *
     * @param digest of its text, to tell whether a finished phase still stands after the plan changed
     * @param checkpoint what a person is asked to do once its wave is through
     */
    public record Phase(
            String number,
            String title,
            String digest,
            List<String> files,
            @Nullable String validate,
            @Nullable String checkpoint) {}

    /** A skill with no choice made about it, as a route is asked for. */
    public static Task of(String skill) {
        return new Task(skill, "", null, null, null, false, false, null, null);
    }

    /** How the stage is named to a person. */
    public String label() {
        String name = skill.isEmpty() ? "task" : skill;
        if (phase != null) {
            return name + " phase " + phase.number();
        }
        return lens != null ? name + " (" + lens + ")" : name;
    }

    public boolean leadsPanel() {
        return skill.equals(PANEL) && lens == null;
    }

    public Task forPhase(Phase planned) {
        return new Task(skill, prompt, provider, model, runtime, readOnly, verdictRequired, lens, planned);
    }

    Task withLens(String name) {
        return new Task(skill, prompt, provider, model, runtime, true, false, name, null);
    }
}
