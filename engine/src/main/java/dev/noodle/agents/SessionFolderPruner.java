package dev.noodle.agents;

import dev.noodle.config.Project;
import dev.noodle.files.Folders;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Removes old session folders, so that {@code .noodle/sessions} does not grow for ever. */
public final class SessionFolderPruner {
    private static final Duration MAX_AGE = Duration.ofDays(14);
    private static final long MAX_BYTES = 1L << 30;

    /** Each folder counts as at least this much, which also bounds their number. */
    private static final long MIN_BYTES = 128 << 10;

    private SessionFolderPruner() {}

    private record Kept(Path folder, Instant changed, long bytes) {}

    /** Removes the folders of old sessions, then the oldest while the rest are too large. Those named stay. */
    public static void prune(Project project, Set<String> keep) {
        prune(project.runtime("sessions"), keep, Instant.now().minus(MAX_AGE), MAX_BYTES);
    }

    static void prune(Path sessions, Set<String> keep, Instant oldest, long maxBytes) {
        List<Kept> newestFirst = Folders.list(sessions).stream()
                .filter(folder -> !keep.contains(folder.getFileName().toString()))
                .map(SessionFolderPruner::measure)
                .sorted(Comparator.comparing(Kept::changed).reversed())
                .toList();
        long total = 0;
        for (Kept session : newestFirst) {
            total += session.bytes();
            // One without an outcome may have started since the caller made its list.
            if (session.changed().isBefore(oldest)
                    || (total > maxBytes
                            && (session.changed().isBefore(Instant.now().minus(Duration.ofHours(1)))
                                    || new SessionFolder(session.folder())
                                            .outcome()
                                            .isPresent()))) {
                Folders.deleteQuietly(session.folder());
            }
        }
    }

    private static Kept measure(Path folder) {
        long changed = folder.toFile().lastModified();
        long bytes = 0;
        for (Path file : Folders.list(folder)) {
            changed = Math.max(changed, file.toFile().lastModified());
            bytes += file.toFile().length();
        }
        return new Kept(folder, Instant.ofEpochMilli(changed), Math.max(bytes, MIN_BYTES));
    }
}
