/**
 * Runs a program as a job that outlives the engine: its output, start and exit are files in a folder. A
 * {@link dev.noodle.agents.jobs.JobRuntime} knows where it runs. Nothing here knows what an agent is.
 */
@NullMarked
package dev.noodle.agents.jobs;

import org.jspecify.annotations.NullMarked;
