package dev.noodle.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The skills and templates that are packed into the jar. */
public final class BundledFiles {
    private BundledFiles() {}

    /** A packed file by its path in the repository, such as {@code templates/plans/plan.md}. */
    public static String text(String path) {
        try (InputStream stream = BundledFiles.class.getResourceAsStream("/dev/noodle/bundled/" + path)) {
            return new String(requireNonNull(stream, path).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
