package dev.noodle.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** Lists, makes and removes folders, without checked exceptions. */
public final class Folders {
    private Folders() {}

    /** The folder's entries by name; none if it does not exist. */
    public static List<Path> list(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        } catch (NoSuchFileException | NotDirectoryException e) {
            return List.of();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Path create(Path folder) {
        return Files.isDirectory(folder) ? folder : Uncheck.get(() -> Files.createDirectories(folder));
    }

    /** Where a symlink leads, whether or not anything is there. Any other path stands for itself. */
    public static Path followed(Path path) {
        try {
            return path.resolveSibling(Files.readSymbolicLink(path)).normalize();
        } catch (IOException e) {
            return path;
        }
    }

    public static void link(Path link, Path target) {
        Uncheck.run(() -> Files.createSymbolicLink(link, target));
    }

    /** Moves a file or folder in one step. */
    public static void rename(Path from, Path to) {
        Uncheck.run(() -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE));
    }

    /** The path without symlinks in it, if it exists. */
    public static Path real(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException e) {
            return path;
        }
    }

    /** Makes a folder that git ignores by itself, so that the user's .gitignore needs no edit. */
    public static Path createIgnored(Path folder) {
        Path rules = folder.resolve(".gitignore");
        if (!Files.exists(rules)) {
            AtomicFiles.write(rules, "*\n");
        }
        return folder;
    }

    /** Removes a file, or a folder with all in it. Symlinks are not followed. */
    public static void delete(Path path) {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            Uncheck.run(() -> Files.walkFileTree(path, new Remover()));
        } else {
            Uncheck.run(() -> Files.deleteIfExists(path));
        }
    }

    /** Unlike Commons IO's, it does not look at each file three more times first, and a worktree may have many. */
    private static final class Remover extends SimpleFileVisitor<Path> {
        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
            Files.deleteIfExists(file);
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException failure) throws IOException {
            super.postVisitDirectory(folder, failure);
            Files.deleteIfExists(folder);
            return FileVisitResult.CONTINUE;
        }
    }

    /** For leftovers, where failing to remove one must not hide what else went wrong. */
    public static void deleteQuietly(Path path) {
        try {
            delete(path);
        } catch (UncheckedIOException e) {
            // It only takes up space.
        }
    }
}
