package dev.noodle.agents;

import java.time.Duration;

/**
 * How a shell command ended.
 *
 * @param exitCode never 0 unless it ran to its end undisturbed; -1 if it left none
 * @param stopped its thread was interrupted, or {@link ShellRunner#stop} ended it
 * @param lost it was pre-empted or its node was lost, which says nothing about the command
 * @param output the end of standard output and error together, then why it was ended, if it was
 */
public record ShellResult(
        int exitCode, boolean timedOut, boolean stopped, boolean lost, String output, Duration duration) {

    public boolean succeeded() {
        return exitCode == 0;
    }
}
