package dev.noodle.git;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jgit.lib.AnyObjectId;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.ObjectLoader;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.treewalk.CanonicalTreeParser;
import org.jspecify.annotations.Nullable;

/**
 * The repository's objects, with the latest small ones kept in memory. A landing reads the same few trees and commits
 * dozens of times, and each loose object is a file to open and inflate.
 */
final class ObjectStore {
    private static final int MOST_BYTES = 2 * 1024 * 1024;
    private static final int LARGEST = MOST_BYTES / 8;
    private static final int OVERHEAD = 150;

    private final Path gitDir;
    private final LooseObjectWriter writer;
    private volatile org.eclipse.jgit.lib.Repository repository;
    private final LinkedHashMap<ObjectId, ObjectLoader> recent = new LinkedHashMap<>(256, 0.75f, true);
    private long held;

    /** The files in folders that are looked at again and again. A folder's id stands for its content, so none goes stale. */
    final Map<ObjectId, List<String>> listings = new ConcurrentHashMap<>();

    /** With {@code durable}, storing an object waits for the disk. */
    ObjectStore(Path gitDir, boolean durable) throws IOException {
        writer = new LooseObjectWriter(gitDir.resolve("objects"), durable);
        this.gitDir = gitDir;
        repository = open(gitDir);
    }

    static org.eclipse.jgit.lib.Repository open(Path gitDir) throws IOException {
        return new FileRepositoryBuilder().setGitDir(gitDir.toFile()).setBare().build();
    }

    /** While git repacks, JGit can be left with a list of packs that lacks the new one, so a miss is not believed. */
    private synchronized org.eclipse.jgit.lib.Repository reopened() throws IOException {
        org.eclipse.jgit.lib.Repository stale = repository;
        repository = open(gitDir);
        stale.close();
        return repository;
    }

    boolean has(ObjectId id) throws IOException {
        return repository.getObjectDatabase().has(id)
                || reopened().getObjectDatabase().has(id);
    }

    /** Unlike {@link #has}, also true for one that git has pruned since it was read. */
    boolean readable(ObjectId id) throws IOException {
        return recall(id) != null || has(id);
    }

    void close() {
        repository.close();
    }

    /** Adds an object to those that are not on disk yet. */
    static ObjectId draft(Map<ObjectId, ObjectLoader> unsaved, int type, byte[] content) {
        try (var ids = new ObjectInserter.Formatter()) {
            ObjectId id = ids.idFor(type, content);
            unsaved.put(id, new ObjectLoader.SmallObject(type, content));
            return id;
        }
    }

    /** A reader that also finds the unsaved objects. */
    ObjectReader reader(Map<ObjectId, ObjectLoader> unsaved) {
        ObjectReader disk = repository.newObjectReader();
        return new ObjectReader.Filter() {
            @Override
            protected ObjectReader delegate() {
                return disk;
            }

            @Override
            public ObjectLoader open(AnyObjectId id) throws IOException {
                return open(id, OBJ_ANY);
            }

            @Override
            public ObjectLoader open(AnyObjectId id, int type) throws IOException {
                ObjectId key = id.copy();
                ObjectLoader known = unsaved.containsKey(key) ? unsaved.get(key) : recall(key);
                try {
                    return known != null ? known : remember(key, disk.open(key, type));
                } catch (IOException e) {
                    return remember(key, reopened().open(key, type));
                }
            }
        };
    }

    /** Writes the object and what it leads to, as far as those are unsaved. The drafts on the way to it never are. */
    void save(ObjectId id, Map<ObjectId, ObjectLoader> unsaved) throws IOException {
        ObjectLoader object = unsaved.get(id);
        if (object == null) {
            return;
        }
        if (object.getType() == Constants.OBJ_TREE) {
            CanonicalTreeParser entries = new CanonicalTreeParser();
            for (entries.reset(object.getCachedBytes()); !entries.eof(); entries.next(1)) {
                save(entries.getEntryObjectId(), unsaved);
            }
        }
        writer.write(id, object);
        remember(id, object);
        unsaved.remove(id);
    }

    private synchronized @Nullable ObjectLoader recall(ObjectId id) {
        return recent.get(id);
    }

    private synchronized ObjectLoader remember(ObjectId id, ObjectLoader object) {
        if (object.getSize() <= LARGEST && !object.isLarge() && recent.put(id, object) == null) {
            held += object.getSize() + OVERHEAD;
            for (Iterator<ObjectLoader> oldest = recent.values().iterator(); held > MOST_BYTES; oldest.remove()) {
                held -= oldest.next().getSize() + OVERHEAD;
            }
        }
        return object;
    }
}
