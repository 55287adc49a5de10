package dev.noodle.brain.plans;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Compares what phases declare under {@code files}: files, folders and globs, from the project's root. */
public final class FileScope {
    private final List<Glob> claimed = new ArrayList<>();

    FileScope() {}

    /** Whether some file could fall under both. Case is ignored, as some file systems ignore it. */
    public static boolean overlap(List<String> some, List<String> others) {
        FileScope scope = new FileScope();
        scope.claim(some);
        return !scope.claim(others);
    }

    /** Whether the file at {@code path} is declared. */
    public static boolean covers(List<String> declared, String path) {
        Glob file = Glob.literal(path);
        return declared.stream().flatMap(entry -> Glob.read(entry).stream()).anyMatch(glob -> glob.holds(file));
    }

    /** Adds the entries to this scope, and says whether they were all free. */
    boolean claim(List<String> entries) {
        List<Glob> globs = entries.stream()
                .flatMap(entry -> Glob.read(entry.toLowerCase(Locale.ROOT)).stream())
                .toList();
        boolean free = globs.stream().noneMatch(glob -> claimed.stream().anyMatch(glob::meets));
        claimed.addAll(globs);
        return free;
    }
}
