package dev.noodle.repo;

import org.jspecify.annotations.Nullable;

/**
 * What a session or command in a worktree is run for.
 *
 * @param owner the name by which {@link WorktreeShell#cancel} ends it
 * @param base the commit that the work is to be compared with
 * @param phase the number of the plan's phase that it is about
 */
public record RunContext(
        String owner,
        @Nullable String order,
        String base,
        @Nullable String phase) {

    private static final String NOBODY = ".nobody";

    public static RunContext of(String order, String base) {
        return new RunContext(order, order, base, null);
    }

    /** For what belongs to no order, and ends only with the engine. */
    public static RunContext apart(String base) {
        return new RunContext(NOBODY, null, base, null);
    }

    /** The same, for what must run even though the order was stopped. */
    public RunContext uncancelled() {
        return new RunContext(NOBODY, order, base, phase);
    }

    public RunContext inPhase(String number) {
        return new RunContext(owner, order, base, number);
    }
}
