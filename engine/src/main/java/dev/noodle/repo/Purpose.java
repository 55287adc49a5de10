package dev.noodle.repo;

import org.jspecify.annotations.Nullable;

/**
 * What a session or command in a worktree is run for.
 *
 * @param owner the name by which {@link WorktreeShell#cancel} ends it
 * @param base the commit that the work is to be compared with
 * @param phase the number of the plan's phase that it is about
 */
public record Purpose(
        String owner,
        @Nullable String order,
        String base,
        @Nullable String phase) {

    private static final String NOBODY = ".nobody";

    public static Purpose of(String order, String base) {
        return new Purpose(order, order, base, null);
    }

    /** For what belongs to no order, and ends only with the engine. */
    public static Purpose apart(String base) {
        return new Purpose(NOBODY, null, base, null);
    }

    /** The same, for what must run even though the order was stopped. */
    public Purpose uncancelled() {
        return new Purpose(NOBODY, order, base, phase);
    }

    public Purpose inPhase(String number) {
        return new Purpose(owner, order, base, number);
    }
}
