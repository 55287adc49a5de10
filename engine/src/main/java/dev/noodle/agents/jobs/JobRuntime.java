package dev.noodle.agents.jobs;

/** A place where jobs run. Each {@code wake} is called, from any thread, when a poll has news. */
interface JobRuntime {
    /** Whether it is set up and its programs are there. Starts no process. */
    boolean usable();

    /** How many jobs it may hold at once; 0 is no cap. */
    int capacity();

    JobHandle launch(JobSpec spec, LaunchToken token, Runnable wake);

    /** Takes over a job that an earlier engine launched. */
    JobHandle adopt(LaunchToken token, Runnable wake);

    /** Drops what an earlier engine may have begun for a token that can no longer start. */
    default void withdraw(LaunchToken token) {}
}
