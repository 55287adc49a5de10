package dev.noodle.agents;

import dev.noodle.files.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A program that runs in front of the user, on their terminal and with their whole environment. */
public final class ForegroundProgram {
    private ForegroundProgram() {}

    /** Nothing if there is no such program. No shell reads the words. */
    public static Optional<Process> start(List<String> command, Path directory, Map<String, String> environment) {
        return start(command, directory, environment, ProcessBuilder.Redirect.INHERIT);
    }

    /** The same, with its input coming from the caller. */
    public static Optional<Process> reading(List<String> command, Path directory, Map<String, String> environment) {
        return start(command, directory, environment, ProcessBuilder.Redirect.PIPE);
    }

    private static Optional<Process> start(
            List<String> command, Path directory, Map<String, String> environment, ProcessBuilder.Redirect input) {
        if (Programs.find(command.get(0), directory, environment).isEmpty()) {
            return Optional.empty();
        }
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .inheritIO()
                .redirectInput(input);
        builder.environment().clear();
        builder.environment().putAll(environment);
        builder.environment().put("PWD", directory.toString());
        AgentEnvironment.restoreLocale(builder.environment());
        try {
            return Optional.of(builder.start());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
