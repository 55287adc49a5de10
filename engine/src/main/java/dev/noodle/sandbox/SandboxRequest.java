package dev.noodle.sandbox;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A command to confine, and what it needs besides its worktree.
 *
 * @param job the folder of its logs and records, which it may not write
 * @param directory in a worktree, or else in the user's checkout, which stays read-only
 * @param readable what must stay in view and read-only, even in a temporary or writable folder
 * @param program the state of the agent program that runs, if one does
 * @param others that of the agent programs that don't
 */
public record SandboxRequest(
        Kind kind,
        Path job,
        List<String> command,
        Path directory,
        Map<String, String> environment,
        List<Path> writable,
        List<Path> readable,
        @Nullable AgentHomeFiles program,
        List<AgentHomeFiles> others) {

    public enum Kind {
        SESSION,
        /** Or a phase's validation. */
        GATE,
        COMMAND
    }

    /** The environment holds secrets, which must not reach a log by way of this record. */
    @Override
    public String toString() {
        return job.toString();
    }
}
