package dev.noodle.agents.jobs;

/** A runtime's hold on one job. One thread at a time calls it, and no call waits. */
interface JobHandle {
    /** Also drives a stop forward, so it must be called until the job has ended. */
    JobState poll();

    /** Begins to end the job's whole process tree. */
    void stop();

    /** Stops watching, and leaves the job as it is. */
    default void forget() {}
}
