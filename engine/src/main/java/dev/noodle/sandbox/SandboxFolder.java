package dev.noodle.sandbox;

import dev.noodle.config.Project;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.apache.commons.io.function.Uncheck;

/** What a sandbox keeps in its job's folder. A job that has one ran in a sandbox, whatever the settings are by now. */
public record SandboxFolder(Path path) {
    /** A constant, so that looking for the folder loads nothing. */
    public static final String NAME = "sandbox";

    private static final String PROPOSALS = "orders-next.json";

    /** Stands in for the project's {@code .noodle}. */
    Path runtime() {
        return path.resolve("runtime");
    }

    Path status() {
        return path.resolve("status.json");
    }

    /** For a job that has exited by itself: whether that was bubblewrap, before the command began. */
    public boolean neverStarted() {
        return !TextFiles.read(status()).orElse("").contains("\"exit-code\"");
    }

    /** For a job that has ended: passes on the orders that a scheduling agent has written. */
    public void deliver(Project project) {
        pass(runtime().resolve(PROPOSALS), project.runtime(PROPOSALS));
        Folders.deleteQuietly(runtime());
    }

    /** Moves a file out of a sandbox, unless it is a link or the like. */
    public static void pass(Path file, Path to) {
        if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            Uncheck.run(() -> Files.move(file, to, StandardCopyOption.ATOMIC_MOVE));
        }
    }
}
