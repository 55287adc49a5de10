package dev.noodle.brain.notes;

import static java.util.Objects.requireNonNullElse;

import dev.noodle.config.Project;
import dev.noodle.files.Failures;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Finds the files in a part of the brain. What is hidden, or linked from outside the project, is not among them. */
public final class NoteFiles {
    private NoteFiles() {}

    /** The project around a brain: the nearest folder with a configuration or a repository, else the one above. */
    public static Path projectOf(Path brainDir) {
        Path brain = brainDir.toAbsolutePath().normalize();
        for (Path folder = brain; folder != null; folder = folder.getParent()) {
            if (Files.exists(folder.resolve(Project.CONFIG)) || Files.exists(folder.resolve(".git"))) {
                return folder;
            }
        }
        return requireNonNullElse(brain.getParent(), brain);
    }

    /** The regular files at or under {@code start}, by their path from {@code base}. */
    public static Map<String, BasicFileAttributes> under(
            Path start, Path base, Path project, Consumer<String> warnings) {
        Map<String, BasicFileAttributes> files = new TreeMap<>();
        if (!Files.exists(start)) {
            return files;
        }
        try {
            Path bounds = project.toRealPath();
            if (!start.toRealPath().startsWith(bounds)) {
                warnings.accept(outside(start, base));
                return files;
            }
            Files.walkFileTree(
                    start, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
                        @Override
                        public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                            return belongs(folder) ? FileVisitResult.CONTINUE : FileVisitResult.SKIP_SUBTREE;
                        }

                        @Override
                        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                            if (attributes.isRegularFile() && belongs(file)) {
                                files.put(NotePaths.from(base, file), attributes);
                            }
                            return FileVisitResult.CONTINUE;
                        }

                        @Override
                        public FileVisitResult visitFileFailed(Path file, IOException e) {
                            if (!(e instanceof NoSuchFileException || e instanceof FileSystemLoopException)) {
                                warnings.accept(Failures.describe(e));
                            }
                            return FileVisitResult.CONTINUE;
                        }

                        private boolean belongs(Path path) {
                            if (!path.equals(start)
                                    && String.valueOf(path.getFileName()).startsWith(".")) {
                                return false;
                            }
                            if (Files.isSymbolicLink(path) && !leadsInto(path, bounds)) {
                                warnings.accept(outside(path, base));
                                return false;
                            }
                            return true;
                        }
                    });
        } catch (IOException e) {
            warnings.accept(Failures.describe(e));
        }
        return files;
    }

    /** Whether a file is really under a folder, and not just linked from there. */
    public static boolean leadsInto(Path link, Path bounds) {
        try {
            return link.toRealPath().startsWith(bounds);
        } catch (IOException e) {
            return false;
        }
    }

    private static String outside(Path link, Path base) {
        String path = NotePaths.from(base, link);
        return (path.isEmpty() ? link.toString() : path)
                + ": is a link that leads outside the project, and is not followed.";
    }
}
