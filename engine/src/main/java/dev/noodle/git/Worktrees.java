package dev.noodle.git;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import dev.noodle.files.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jgit.dircache.DirCache;
import org.eclipse.jgit.util.FS;
import org.jspecify.annotations.Nullable;

/**
 * The worktrees in a project's {@code .worktrees} folder. A used one is emptied and kept as a spare, because
 * changing a few files is far quicker than checking out a large repository again.
 */
public final class Worktrees {
    private static final String SPARE = ".spare-";
    private static final int MAX_SPARES = 64;
    private static final Set<String> PLAIN_STATE = Set.of("HEAD", "index", "commondir", "gitdir");
    private static final Set<String> TRACES = Set.of("logs", "ORIG_HEAD", "FETCH_HEAD", "AUTO_MERGE", "COMMIT_EDITMSG");

    private final Repository repository;
    private final Path folder;
    private final Git git;
    /** The most recently used is first: it is the nearest to the target's tip. Guarded by this. */
    private final Deque<Worktree> spares = new ArrayDeque<>();

    public Worktrees(Repository repository, Path folder) {
        this.repository = repository;
        this.folder = folder;
        git = repository.git().withoutHooks();
    }

    public Optional<Worktree> find(String name) {
        return Worktree.at(folder.resolve(name), repository);
    }

    /** Those that orders or people made, without the engine's own. */
    public List<String> names() {
        return Folders.list(folder).stream()
                .map(path -> path.getFileName().toString())
                .filter(name -> !name.startsWith(".") && find(name).isPresent())
                .toList();
    }

    /** A new worktree with the commit checked out, on the branch if one is given, which is made or moved there. */
    public Worktree create(String name, @Nullable String branch, String commit) {
        Path path = Folders.createIgnored(folder).resolve(name);
        setAside(path);
        String[] where = branch == null ? new String[] {"--detach"} : new String[] {"--no-track", "-B", branch};
        if (branch != null && repository.tip(branch).isPresent()) {
            unregister(path);
            if (checkedOut(branch)) {
                throw new GitFailure(
                        "The branch " + branch + " is checked out elsewhere. Switch that checkout to another branch.");
            }
        }
        Worktree spare = takeSpare();
        if (spare != null
                && spare.git()
                        .withoutHooks()
                        .attempt(words("checkout -qf", where, commit))
                        .ok()) {
            register(spare, path);
            rename(spare.path(), path);
        } else {
            // Only registering must be done one at a time; the files, which take the time, come afterwards.
            serially(words("worktree add -qf --no-checkout", where, path.toString(), commit));
            fill(path);
        }
        return find(name).orElseThrow(() -> new GitFailure("The worktree " + path + " could not be made."));
    }

    private static String[] words(String command, String[] options, String... operands) {
        return Stream.of(command.split(" ", -1), options, operands)
                .flatMap(Stream::of)
                .toArray(String[]::new);
    }

    private void fill(Path path) {
        try {
            // Git hands down the user's sparse checkout, but agents and gates need every file.
            Worktree.linkOf(path).ifPresent(gitDir -> Folders.delete(gitDir.resolve("info/sparse-checkout")));
            git.at(path)
                    .with(Map.of("GIT_CEILING_DIRECTORIES", folder.toString()))
                    .run("reset", "--quiet", "--hard");
        } catch (GitFailure e) {
            Folders.deleteQuietly(path); // Or each try would leave half a checkout behind, as found.
            throw e;
        }
    }

    /** Whether a checkout that still exists is on the branch. */
    public boolean checkedOut(String branch) {
        return Stream.of(git.run("worktree", "list", "--porcelain", "-z").split("\0\0", -1))
                .map(entry -> List.of(entry.split("\0", -1)))
                .anyMatch(entry -> entry.contains("branch refs/heads/" + branch)
                        && entry.stream().noneMatch(field -> field.startsWith("prunable"))
                        // In a copy of a project, git still lists the original's worktrees.
                        && Worktree.linkOf(Path.of(entry.get(0).substring("worktree ".length())))
                                .map(gitDir ->
                                        gitDir.startsWith(repository.place().commonDir()))
                                .orElse(true));
    }

    /**
     * Makes git forget the worktree that was at this path. {@code git worktree prune} would also forget the user's own
     * on a disk that is not mounted.
     */
    private void unregister(Path path) {
        synchronized (git) {
            Folders.list(registry()).stream()
                    .filter(Files::isDirectory)
                    .filter(gitDir -> TextFiles.read(gitDir.resolve("gitdir"))
                            .filter(link ->
                                    gitDir.resolve(link.strip()).normalize().equals(path.resolve(".git")))
                            .isPresent())
                    .forEach(Folders::delete);
        }
    }

    private Path registry() {
        return repository.place().commonDir().resolve("worktrees");
    }

    /** In a project that was moved or copied, the links lead nowhere or, worse, into the original's repository. */
    public void relink() {
        for (Path path : Folders.list(folder)) {
            Worktree.linkOf(path)
                    .filter(gitDir -> !gitDir.startsWith(registry()) && !Files.isSymbolicLink(path))
                    .map(gitDir -> registry().resolve(gitDir.getFileName()))
                    .filter(gitDir -> TextFiles.read(gitDir.resolve("gitdir"))
                            .filter(link -> link.strip().endsWith("/" + path.getFileName() + "/.git"))
                            .isPresent())
                    .ifPresent(gitDir -> {
                        register(new Worktree(path, gitDir, repository), path);
                        AtomicFiles.write(path.resolve(".git"), "gitdir: " + gitDir + "\n");
                    });
        }
    }

    /** Whatever is in a broken worktree may be the only copy of something. */
    private void setAside(Path path) {
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            try {
                if (Folders.list(path).stream()
                        .allMatch(entry -> entry.endsWith(".git") && Files.isRegularFile(entry))) {
                    Folders.delete(path);
                } else {
                    Files.move(path, path.resolveSibling(path.getFileName() + ".found-" + System.currentTimeMillis()));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /**
     * This and {@link #rename} are all that {@code git worktree move} does, which would be two more processes for
     * each order. They are done in such an order that a crash between them leaves only a spare.
     */
    private void register(Worktree worktree, Path path) {
        AtomicFiles.write(worktree.gitDir().resolve("gitdir"), path.resolve(".git") + "\n");
    }

    private static void rename(Path from, Path to) {
        try {
            Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private synchronized @Nullable Worktree takeSpare() {
        // Someone may have deleted the folder.
        spares.removeIf(spare -> !Files.exists(spare.path().resolve(".git")));
        return spares.pollFirst();
    }

    /**
     * Removes a worktree and its branch, whatever they hold: the caller has made sure that none of it is needed. The
     * branch goes only if it still is at {@code tip}. With a branch, this is refused while a repository inside the
     * worktree has commits of its own.
     *
     * @param attended whether a person may have it open, whose shell or editor would follow it into the next order
     */
    public boolean recycle(Worktree worktree, @Nullable String branch, String tip, boolean attended) {
        if (attended || !reusable(worktree) || worktree.occupied()) {
            if (branch != null && worktree.hasOwnSubmoduleCommits()) {
                return false;
            }
            remove(worktree);
            if (branch != null) {
                deleteBranch(branch, tip);
            }
            return true;
        }
        // Moved first, so that a crash from here on leaves only a spare, which the next start removes.
        Path path = folder.resolve(SPARE + UUID.randomUUID().toString().substring(0, 8));
        rename(worktree.path(), path);
        register(worktree, path);
        Worktree spare = new Worktree(path, worktree.gitDir(), repository);
        Git own = spare.git().withoutHooks();
        if (branch != null) {
            own.feed(
                    "start\noption no-deref\nupdate HEAD " + tip + "\ncommit\nstart\ndelete refs/heads/" + branch + " "
                            + tip + "\ncommit\n",
                    "update-ref",
                    "--stdin");
        }
        own.run("clean", "-ffdxq");
        Folders.list(spare.gitDir()).stream().filter(Worktrees::trace).forEach(Folders::delete);
        synchronized (this) {
            spares.addFirst(spare);
        }
        return true;
    }

    public void deleteBranch(String branch, String tip) {
        git.run("update-ref", "-d", "refs/heads/" + branch, tip);
    }

    public void remove(Worktree worktree) {
        serially("worktree", "remove", "--force", "--force", worktree.path().toString());
    }

    /** Removes every spare, also those that a killed engine left. */
    public void removeSpares() {
        synchronized (this) {
            spares.clear();
        }
        List<Path> paths = Folders.list(folder).stream()
                .filter(path -> path.getFileName().toString().startsWith(SPARE))
                .toList();
        // A thread for each, because removing folders mostly waits for the disk.
        paths.stream()
                .map(path -> CompletableFuture.runAsync(
                        () -> {
                            Optional<Path> gitDir =
                                    Worktree.at(path, repository).map(Worktree::gitDir);
                            Folders.deleteQuietly(path);
                            gitDir.ifPresent(Folders::deleteQuietly);
                        },
                        task -> Threads.start("spares", task)))
                .toList()
                .forEach(CompletableFuture::join);
    }

    /** Submodules, a sparse checkout or flags in the index would carry over to the next order. */
    private boolean reusable(Worktree worktree) {
        synchronized (this) {
            if (spares.size() >= MAX_SPARES) {
                return false;
            }
        }
        boolean plain = Folders.list(worktree.gitDir()).stream()
                .allMatch(file -> trace(file)
                        || PLAIN_STATE.contains(file.getFileName().toString())
                        || (file.endsWith("refs") && Folders.list(file).isEmpty()));
        try {
            DirCache index = DirCache.read(worktree.gitDir().resolve("index").toFile(), FS.DETECTED);
            return plain
                    && IntStream.range(0, index.getEntryCount())
                            .mapToObj(index::getEntry)
                            .noneMatch(entry -> entry.isAssumeValid()
                                    || entry.isSkipWorkTree()
                                    || org.eclipse.jgit.lib.FileMode.GITLINK.equals(entry.getRawMode()));
        } catch (IOException e) {
            return false; // A kind of index that JGit can't read.
        }
    }

    private static boolean trace(Path file) {
        String name = file.getFileName().toString();
        return TRACES.contains(name) || name.startsWith("noodle-");
    }

    /** Git's own bookkeeping of worktrees is not safe against itself. */
    private void serially(String... arguments) {
        synchronized (git) {
            git.run(arguments);
        }
    }
}
