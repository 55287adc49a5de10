package dev.noodle.git;

import static java.util.stream.Collectors.toSet;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What ties a worktree to its repository: git's record of where it is, its {@code .git} file, and its link in {@code
 * .worktrees}. They are edited here without git, whose own commands would also touch the user's worktrees.
 */
final class WorktreeRegistry {
    /** The name of the link to a worktree, by which a link that was deleted is made again. */
    private static final String NAME = Worktree.LASTING + "name";

    private final Repository repository;
    private final Path records;
    private final Path folder;
    private final Git git;

    WorktreeRegistry(Repository repository, Path folder) {
        this.repository = repository;
        this.folder = folder;
        records = repository.place().commonDir().resolve("worktrees");
        git = repository.git().withoutHooks();
    }

    /** Git's own bookkeeping of worktrees is not safe against itself. */
    synchronized void serially(String... arguments) {
        git.run(arguments);
    }

    /** A link within the project is relative, so that it moves and is copied with it. */
    void link(Path entry, Path path) {
        Folders.link(entry, path.startsWith(folder) ? folder.relativize(path) : path);
    }

    /** Records the entry that a worktree has, or is about to be moved to. */
    void register(Path gitDir, Path entry, boolean linked) {
        if (linked) {
            AtomicFiles.write(gitDir.resolve(NAME), entry.getFileName().toString());
        } else {
            AtomicFiles.write(gitDir.resolve("gitdir"), entry.resolve(".git") + "\n");
        }
    }

    /**
     * Makes git forget the worktree that was at this path. {@code git worktree prune} would also forget the user's own
     * on a disk that is not mounted.
     */
    synchronized void unregister(Path path) {
        Folders.list(records).stream()
                .filter(gitDir -> pathOf(gitDir).equals(Optional.of(path)))
                .forEach(gitDir -> {
                    Worktree.leaveSandbox(repository, gitDir, path); // Its commits are nowhere else yet.
                    Folders.delete(gitDir);
                });
    }

    /** The same for the original's worktree on this branch, which a copy of a project still lists. Git would not move the branch. */
    synchronized void unregisterForeign(String branch) {
        Folders.list(records).stream()
                .filter(gitDir -> read(gitDir, "HEAD").equals(Optional.of("ref: refs/heads/" + branch))
                        && pathOf(gitDir).filter(this::foreign).isPresent())
                .forEach(Folders::delete);
    }

    /** The same for a worktree whose record is known. */
    synchronized void forget(Path gitDir) {
        Folders.deleteQuietly(gitDir);
    }

    /** Whether the folder is a checkout of another repository. */
    boolean foreign(Path path) {
        return Worktree.linkOf(path)
                .filter(gitDir -> !gitDir.startsWith(records.resolveSibling("")))
                .isPresent();
    }

    /** Whether a checkout that still exists is on the branch. */
    boolean checkedOut(String branch) {
        return Stream.of(git.run("worktree", "list", "--porcelain", "-z").split("\0\0", -1))
                .map(entry -> List.of(entry.split("\0", -1)))
                .anyMatch(entry -> entry.contains("branch refs/heads/" + branch)
                        && entry.stream().noneMatch(field -> field.startsWith("prunable"))
                        // In a copy of a project, git still lists the original's worktrees.
                        && !foreign(Path.of(entry.get(0).substring("worktree ".length()))));
    }

    /** Makes the links again that {@code git clean} or a person has deleted, for the names that pass the test. */
    synchronized void restoreLinks(Predicate<String> wanted) {
        Set<Path> linked = Folders.list(folder).stream().map(Folders::followed).collect(toSet());
        for (Path gitDir : Folders.list(records)) {
            Optional<Path> entry = read(gitDir, NAME)
                    .filter(wanted)
                    .map(folder::resolve)
                    .filter(name -> !Files.exists(name, LinkOption.NOFOLLOW_LINKS));
            if (entry.isPresent()) {
                pathOf(gitDir)
                        .filter(path -> Files.isDirectory(path) && !linked.contains(path))
                        .ifPresent(path -> {
                            Folders.createIgnored(folder);
                            link(entry.get(), path);
                        });
            }
        }
    }

    /** In a project that was moved or copied, an entry's worktree points nowhere or, worse, into the original's repository. */
    void repair(Path entry) {
        Path path = Folders.followed(entry);
        if (!Files.exists(path) && Files.isDirectory(path.resolveSibling(""))) {
            unregister(path);
            Folders.delete(entry);
        } else if (foreign(path)) {
            Path other = Worktree.linkOf(path).orElseThrow();
            Path own = records.resolve(other.getFileName());
            if (pathOf(own).filter(known -> known.endsWith(path.getFileName())).isEmpty()) {
                return;
            }
            if (!path.equals(entry) && pathOf(other).equals(Optional.of(path))) {
                // The folder stays the original's, and the copy makes its own from the branch.
                Folders.delete(own);
                Folders.delete(entry);
            } else {
                register(own, path, false);
                AtomicFiles.write(path.resolve(".git"), "gitdir: " + own + "\n");
            }
        }
    }

    private static Optional<Path> pathOf(Path gitDir) {
        return read(gitDir, "gitdir")
                .map(link -> gitDir.resolve(link).normalize().getParent());
    }

    private static Optional<String> read(Path gitDir, String file) {
        return Files.isDirectory(gitDir) ? TextFiles.read(gitDir.resolve(file)).map(String::strip) : Optional.empty();
    }
}
