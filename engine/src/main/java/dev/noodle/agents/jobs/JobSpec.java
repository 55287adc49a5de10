package dev.noodle.agents.jobs;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * What to run.
 *
 * @param folder gets the job's logs and records
 * @param input the file that becomes standard input
 * @param combined whether standard error goes to the log of standard output
 * @param timeout the caller enforces it; a cluster is told it as well, to plan by
 * @param capped whether the job counts towards its runtime's {@code max_concurrent}
 */
public record JobSpec(
        Path folder,
        List<String> command,
        Path directory,
        Map<String, String> environment,
        Path input,
        boolean combined,
        Duration timeout,
        boolean capped) {

    /** The environment holds secrets, which must not reach a log by way of this record. */
    @Override
    public String toString() {
        return folder.toString();
    }
}
