package dev.noodle.git;

import dev.noodle.files.Folders;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.apache.commons.codec.digest.DigestUtils;
import org.eclipse.jgit.errors.CorruptObjectException;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.NullProgressMonitor;
import org.eclipse.jgit.lib.ObjectChecker;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.transport.PackParser;

/**
 * Adds the objects of a {@link PrivateGit} to the repository, those of Git LFS too. Each is stored under the hash that it
 * really has, so none can stand in for another. A damaged one is left out.
 */
final class ObjectImport {
    private static final Pattern LOOSE = Pattern.compile("objects/\\p{XDigit}{2}/\\p{XDigit}{38}");
    private static final Pattern PACK = Pattern.compile("objects/pack/[\\w-]+\\.pack");
    private static final Pattern LARGE =
            Pattern.compile("lfs/objects/(\\p{XDigit}{2})/(\\p{XDigit}{2})/\\1\\2\\p{XDigit}{60}");
    private static final Pattern HEADER = Pattern.compile("(commit|tree|blob|tag) (\\d{1,18})");
    private static final List<String> TYPES_BY_CODE = List.of("", "commit", "tree", "blob", "tag");
    private static final int MAX_HEADER = 32;
    private static final int MAX_CHECKED = 64 << 20;

    private final ObjectInserter inserter;
    private final ObjectChecker checker =
            new ObjectChecker().setAllowLeadingZeroFileMode(true).setAllowInvalidPersonIdent(true);

    private ObjectImport(ObjectInserter inserter) {
        this.inserter = inserter;
    }

    /** {@code files} are the plain files of the copy. */
    static void run(PrivateGit from, List<Path> files) throws IOException {
        Path copy = from.copy();
        Path common = from.commonDir();
        try (var real = ObjectStore.open(common);
                ObjectInserter inserter = real.newObjectInserter()) {
            ObjectImport objects = new ObjectImport(inserter);
            for (Path file : files) {
                String name = copy.relativize(file).toString();
                try {
                    if (LOOSE.matcher(name).matches()) {
                        objects.loose(file);
                    } else if (PACK.matcher(name).matches()) {
                        objects.pack(file);
                    } else if (LARGE.matcher(name).matches()) {
                        large(file, common.resolve(name));
                    }
                } catch (ZipException | EOFException | CorruptObjectException | MissingObjectException e) {
                    // Whatever needs it is found to be incomplete.
                }
            }
            inserter.flush();
        }
    }

    private void loose(Path file) throws IOException {
        try (InputStream in = new BufferedInputStream(new InflaterInputStream(Files.newInputStream(file)))) {
            StringBuilder start = new StringBuilder();
            for (int next = in.read(); next > 0 && start.length() < MAX_HEADER; next = in.read()) {
                start.append((char) next);
            }
            Matcher header = HEADER.matcher(start);
            if (!header.matches()) {
                return;
            }
            int type = TYPES_BY_CODE.indexOf(header.group(1));
            long size = Long.parseLong(header.group(2));
            if (type == Constants.OBJ_BLOB) {
                inserter.insert(type, size, in);
            } else if (size <= MAX_CHECKED) {
                byte[] content = in.readNBytes((int) size);
                checker.check(inserter.idFor(type, content), type, content);
                inserter.insert(type, content);
            }
        }
    }

    private void pack(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            PackParser parser = inserter.newPackParser(in);
            parser.setObjectChecker(checker);
            parser.parse(NullProgressMonitor.INSTANCE);
        }
    }

    private static void large(Path file, Path real) throws IOException {
        if (Files.exists(real)) {
            return;
        }
        try (InputStream in = Files.newInputStream(file)) {
            if (real.endsWith(DigestUtils.sha256Hex(in))) {
                Folders.create(real.resolveSibling(""));
                Files.move(file, real, StandardCopyOption.ATOMIC_MOVE);
            }
        }
    }
}
