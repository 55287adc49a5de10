package dev.noodle.agents.jobs;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where a job stands.
 *
 * @param note why it waits, or how it ended if it left no exit code
 */
public record JobState(Phase phase, String note, @Nullable Exit exit) {
    static final JobState RUNNING = of(Phase.RUNNING, "");
    static final JobState ENDING = of(Phase.ENDING, "");

    public enum Phase {
        QUEUED,
        RUNNING,
        /** Its processes were told to end, and some have not yet. */
        ENDING,
        EXITED,
        /** It died without an exit code, for a reason that a rerun may well meet again. */
        KILLED,
        /** It vanished through no fault of its own. */
        LOST,
        /** The runtime would not take it. */
        REFUSED
    }

    /**
     * How the program ended.
     *
     * @param interrupted whether a stop was asked for, or a signal came, before it did
     */
    public record Exit(int code, boolean interrupted) {}

    static JobState of(Phase phase, String note) {
        return new JobState(phase, note, null);
    }

    static JobState exited(Exit exit) {
        return new JobState(Phase.EXITED, "", exit);
    }

    public boolean ended() {
        return phase != Phase.QUEUED && phase != Phase.RUNNING && phase != Phase.ENDING;
    }

    /** Whether the program came to its end undisturbed, whatever was asked for afterwards. */
    public boolean finishedAlone() {
        return exit != null && !exit.interrupted();
    }

    /** How long a watcher may wait before it polls again. */
    public Duration pause() {
        return Duration.ofMillis(phase == Phase.ENDING ? 40 : 250);
    }
}
