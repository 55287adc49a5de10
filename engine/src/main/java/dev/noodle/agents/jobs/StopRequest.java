package dev.noodle.agents.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.Folders;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** The file that asks a job to end. The wrapper reads whether it exists; the next engine reads why. */
public final class StopRequest {
    private StopRequest() {}

    /** Records the request. An earlier one keeps its reason. */
    public static void make(Path folder, String reason) {
        try {
            Files.createDirectories(folder);
            try (OutputStream out =
                    Files.newOutputStream(folder.resolve(LaunchToken.STOP), StandardOpenOption.CREATE_NEW)) {
                out.write(reason.getBytes(UTF_8));
            }
        } catch (IOException e) {
            // Asked already, or the disk is full. Neither may keep the caller from ending the job.
        }
    }

    /** The reason, if a stop was asked for. */
    public static Optional<String> find(Path folder) {
        Path file = folder.resolve(LaunchToken.STOP);
        return Files.exists(file) ? Optional.of(JobRecords.read(file)) : Optional.empty();
    }

    public static void clear(Path folder) {
        Folders.delete(folder.resolve(LaunchToken.STOP));
    }
}
