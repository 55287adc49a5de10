package dev.noodle.checkout;

import dev.noodle.files.Threads;
import dev.noodle.git.Git;
import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.git.WorkingState;
import dev.noodle.repo.ProjectRepo;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the obstacles to a fast-forward of the user's checkout that git would overlook, or would not explain. */
final class Obstacles {
    private static final int MAX_PATHSPECS = 200;

    private Obstacles() {}

    /** Git changes the files first and takes these locks last, so a held one would leave the work there, uncommitted. */
    static Optional<String> heldLock(Repository repository, String branch) {
        Threads.await(
                Duration.ofSeconds(1),
                Duration.ofMillis(50),
                () -> lock(repository, branch).isEmpty());
        return lock(repository, branch).map(lock -> lock + " exists. If no git is running, remove it.");
    }

    /** One of those locks, if it is held at this moment. */
    static Optional<Path> lock(Repository repository, String branch) {
        return Stream.of(
                        repository.place().gitDir().resolve("HEAD.lock"),
                        repository.place().commonDir().resolve("refs/heads/" + branch + ".lock"))
                .filter(Files::exists)
                .findFirst();
    }

    /** Git would bring back a file whose deletion is not staged, if the move changes it. */
    static Optional<String> deletion(ProjectRepo repo, String from, String to) {
        Repository repository = repo.repository();
        Set<String> missing = repository.tree(from).changesTo(repository.tree(to)).stream()
                .filter(change -> change.before() != null && change.after() != null)
                .map(Tree.Change::path)
                .filter(path -> !path.equals(repo.layout().todos()) && !exists(repository, path))
                .collect(Collectors.toSet());
        // A sparse checkout lacks files too, and for those the status is clean.
        return missing.isEmpty()
                ? Optional.empty()
                : WorkingState.read(repository.git(), pathspecs(missing)).paths().stream()
                        .filter(missing::contains)
                        .findFirst()
                        .map(path -> "It would bring back " + repo.layout().fromProject(path) + ", which you deleted.");
    }

    /** Those of the files that are edited, but hidden from the status as skip-worktree or assume-unchanged. */
    static List<String> hiddenEdits(Repository repository, List<String> paths) {
        Git git = repository.git();
        Set<String> wanted = Set.copyOf(paths);
        String listed = git.run(Stream.concat(Stream.of("ls-files", "-z", "-v", "--stage"), pathspecs(wanted).stream())
                .toArray(String[]::new));
        List<String> edited = new ArrayList<>();
        for (String line : listed.split("\0", -1)) {
            String path = line.substring(line.indexOf('\t') + 1);
            if (wanted.contains(path)
                    && "Ssh".indexOf(line.charAt(0)) >= 0
                    && exists(repository, path)
                    && !git.attempt("hash-object", "--", path).out().strip().equals(line.split(" ", 4)[2])) {
                edited.add(path);
            }
        }
        return edited;
    }

    private static List<String> pathspecs(Set<String> paths) {
        return Stream.concat(
                        Stream.of("--"),
                        paths.stream()
                                .filter(path -> paths.size() <= MAX_PATHSPECS)
                                .map(Git::literal))
                .toList();
    }

    private static boolean exists(Repository repository, String path) {
        return Files.exists(repository.place().top().resolve(path), LinkOption.NOFOLLOW_LINKS);
    }
}
