package dev.noodle.agents.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.Folders;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads small files that another process may not have written yet. */
public final class JobRecords {
    private static final int LIMIT = 4 << 20;

    private JobRecords() {}

    /** The file's text; empty if it can't be read. */
    public static String read(Path file) {
        try (InputStream in = new FileInputStream(file.toFile())) {
            return new String(in.readNBytes(LIMIT), UTF_8);
        } catch (IOException e) {
            return "";
        }
    }

    /** When the job with this folder last wrote anything there; empty if it has ended or never began. */
    public static Optional<Instant> lastSignOfLife(Path job) {
        List<Path> files = Folders.list(job);
        return files.stream().anyMatch(file -> Files.exists(file.resolve("exit")))
                ? Optional.empty()
                : files.stream().flatMap(file -> modified(file).stream()).max(Comparator.naturalOrder());
    }

    /** Whether the job with this folder has yet to end. It disturbs nothing, and so can't tell that a cluster has lost one. */
    public static boolean underWay(Path job, Map<String, String> environment) {
        ProcessTable table = new ProcessTable(environment);
        return LaunchToken.find(job)
                .filter(token -> token.exit().isEmpty())
                .filter(token -> !token.runtime().equals(JobLauncher.LOCAL)
                        || table.wrapper(token).filter(table::running).isPresent())
                .isPresent();
    }

    static Optional<Instant> modified(Path file) {
        long millis = file.toFile().lastModified();
        return millis == 0 ? Optional.empty() : Optional.of(Instant.ofEpochMilli(millis));
    }
}
