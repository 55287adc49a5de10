package dev.noodle.skills;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A prompt with a name.
 *
 * @param schedule as typed; prose for the scheduling agent unless there is a {@code trigger}
 * @param run a shell command that runs in place of an agent
 * @param folder null for a bundled skill
 */
public record Skill(
        String name,
        String description,
        @Nullable String schedule,
        @Nullable Trigger trigger,
        @Nullable String provider,
        @Nullable String model,
        @Nullable String run,
        boolean readOnly,
        boolean verdictRequired,
        String body,
        @Nullable Path folder) {
    public static final String FILE = "SKILL.md";

    public boolean bundled() {
        return folder == null;
    }
}
