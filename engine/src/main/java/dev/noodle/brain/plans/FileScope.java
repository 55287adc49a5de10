package dev.noodle.brain.plans;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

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
        return covering(declared).test(path);
    }

    /** The same test, for many paths. */
    public static Predicate<String> covering(List<String> declared) {
        List<Glob> globs =
                declared.stream().flatMap(entry -> Glob.read(entry).stream()).toList();
        return path -> {
            Glob file = Glob.literal(path);
            return globs.stream().anyMatch(glob -> glob.holds(file));
        };
    }

    /** The last of the phases that could touch a file of this scope. */
    Optional<Phase> lastMet(List<Phase> phases, Function<Phase, FileScope> scope) {
        for (int i = phases.size() - 1; i >= 0; i--) {
            if (meets(scope.apply(phases.get(i)))) {
                return Optional.of(phases.get(i));
            }
        }
        return Optional.empty();
    }

    private boolean meets(FileScope other) {
        for (Glob glob : globs) {
            for (Glob another : other.globs) {
                if (glob.meets(another)) {
                    return true;
                }
            }
        }
        return false;
    }
}
