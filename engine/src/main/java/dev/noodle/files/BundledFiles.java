package dev.noodle.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;

/** The skills and templates that are packed into the jar. */
public final class BundledFiles {
    private BundledFiles() {}

    /** A packed file by its path in the repository, such as {@code templates/plans/plan.md}. */
    public static String text(String path) {
        return resource("/dev/noodle/bundled/" + path);
    }

    /** Any text in the jar, by its path there. */
    public static String resource(String path) {
        return Uncheck.get(() -> IOUtils.resourceToString(path, UTF_8));
    }
}
