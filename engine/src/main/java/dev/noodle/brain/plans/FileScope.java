package dev.noodle.brain.plans;

import java.util.List;
import java.util.Locale;

/** Compares what phases declare under {@code files}: files, folders and globs, from the project's root. */
public final class FileScope {
    private final List<Glob> globs;

    FileScope(List<String> entries) {
        globs = entries.stream()
                .flatMap(entry -> Glob.read(entry.toLowerCase(Locale.ROOT)).stream())
                .toList();
    }

    /** Whether some file could fall under both. Case is ignored, as some file systems ignore it. */
    public static boolean overlap(List<String> some, List<String> others) {
        return new FileScope(some).meets(new FileScope(others));
    }

    /** Whether the file at {@code path} is declared. */
    public static boolean covers(List<String> declared, String path) {
        Glob file = Glob.literal(path);
        return declared.stream().flatMap(entry -> Glob.read(entry).stream()).anyMatch(glob -> glob.holds(file));
    }

    boolean meets(FileScope other) {
        return globs.stream().anyMatch(glob -> other.globs.stream().anyMatch(glob::meets));
    }
}
