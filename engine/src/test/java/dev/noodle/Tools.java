package dev.noodle;

import dev.noodle.files.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** Outside programs that some tests need. {@code scripts/test} installs them. */
public final class Tools {
    private Tools() {}

    /** The root of this repository. */
    public static Path root() {
        return Path.of(System.getProperty("noodle.root", "..")).toAbsolutePath().normalize();
    }

    /** A file of the npm packages that {@code scripts/test-tools/package.json} pins. */
    public static Path npm(String path) {
        Path file = root().resolve(".tools/node_modules").resolve(path);
        require(Files.exists(file), file + " is not installed");
        return file;
    }

    /** One of the vendors' API descriptions that {@code scripts/test-tools/package.json} pins. */
    public static Path description(String name) {
        Path file = root().resolve(".tools/descriptions").resolve(name);
        require(Files.exists(file), file + " is not installed");
        return file;
    }

    /** A program on the PATH. */
    public static Path program(String name) {
        Optional<Path> program = Programs.find(name, root(), System.getenv());
        require(program.isPresent(), name + " is not installed");
        return program.orElseThrow();
    }

    /** Skips the test and prints why, unless the condition holds. With CI=true it fails instead. */
    public static void require(boolean condition, String problem) {
        if (condition) {
            return;
        }
        if ("true".equals(System.getenv("CI"))) {
            throw new AssertionError(problem + ", and CI skips no test");
        }
        System.err.println("Skipped: " + problem);
        Assumptions.abort(problem);
    }
}
