package dev.noodle.git;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.noodle.files.Folders;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.DeflaterOutputStream;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectLoader;

/**
 * Stores an object as git does: compressed, read-only, and renamed into place when whole. JGit's inserter first searches
 * every pack, and its way of opening the file makes ext4 write each one out at once. An order stores over twenty.
 *
 * @param folder the repository's {@code objects}
 * @param durable whether to wait for the disk
 */
record LooseObjectWriter(Path folder, boolean durable) {
    void write(ObjectId id, ObjectLoader object) throws IOException {
        String name = id.name();
        Path file = Folders.create(folder.resolve(name.substring(0, 2))).resolve(name.substring(2));
        // A new time keeps a prune from taking it before a ref leads to it.
        if (file.toFile().setLastModified(System.currentTimeMillis())) {
            return;
        }
        // Git's own maintenance removes a file of such a name that a kill has left.
        Path draft = file.resolveSibling(
                "tmp_obj_" + Long.toHexString(ThreadLocalRandom.current().nextLong()));
        try {
            try (FileChannel channel = FileChannel.open(
                    draft,
                    Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("r--r--r--")))) {
                for (ByteBuffer rest = compressed(object); rest.hasRemaining(); ) {
                    channel.write(rest);
                }
                if (durable) {
                    channel.force(false);
                }
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            Folders.deleteQuietly(draft);
            throw e;
        }
    }

    private static ByteBuffer compressed(ObjectLoader object) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(bytes)) {
            out.write((Constants.typeString(object.getType()) + " " + object.getSize() + "\0").getBytes(US_ASCII));
            out.write(object.getCachedBytes());
        }
        return ByteBuffer.wrap(bytes.toByteArray());
    }
}
