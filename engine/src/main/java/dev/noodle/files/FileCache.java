package dev.noodle.files;

import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one look at a folder read from its files, kept so that the next look reads only those that changed. */
public final class FileCache<V> {
    /** File systems round times, so a file this young can change again and keep its stamp. */
    private static final Duration COARSEST_TIME = Duration.ofSeconds(2);

    private record Stamp(
            String path,
            long size,
            FileTime modified,
            @Nullable Object inode) {}

    private final Map<List<Stamp>, V> earlier;
    private final Map<List<Stamp>, V> kept = new HashMap<>();
    private final Instant settled = Instant.now().minus(COARSEST_TIME);

    public FileCache() {
        this(Map.of());
    }

    private FileCache(Map<List<Stamp>, V> earlier) {
        this.earlier = earlier;
    }

    /** The cache for the next look. What that look doesn't ask for is forgotten. */
    public FileCache<V> next() {
        return new FileCache<>(kept);
    }

    /** What these files gave at the last look if none has changed since, else what they give now. */
    public V get(Map<String, BasicFileAttributes> files, Supplier<V> read) {
        List<Stamp> stamps = files.entrySet().stream()
                .map(file -> stamp(file.getKey(), file.getValue()))
                .toList();
        V known = earlier.get(stamps);
        V value = known == null ? read.get() : known;
        if (stamps.stream().allMatch(stamp -> stamp.modified().toInstant().isBefore(settled))) {
            kept.put(stamps, value);
        }
        return value;
    }

    /** Has the next look read this again, for a failure whose cure may leave the stamp as it is. */
    public void forget(V value) {
        kept.values().remove(value);
    }

    private static Stamp stamp(String path, BasicFileAttributes file) {
        return new Stamp(path, file.size(), file.lastModifiedTime(), file.fileKey());
    }
}
