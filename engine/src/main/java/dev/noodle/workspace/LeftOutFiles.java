package dev.noodle.workspace;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.Json;
import dev.noodle.git.Tree;
import dev.noodle.git.WorkingState;
import dev.noodle.git.Worktree;
import dev.noodle.guard.UnwantedFiles;
import dev.noodle.orders.Finding;
import dev.noodle.repo.ProjectRepo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The {@link UnwantedFiles} that sessions left uncommitted. It stays where it is, ignored in this worktree alone, until the worktree goes. */
final class LeftOutFiles {
    private static final int MAX_LISTED = 20;

    private final ProjectRepo repo;
    private final Worktree worktree;
    private final Path note;

    /** Why each is left out, by its path. A folder's ends with a slash. */
    private final Map<String, String> reasons = new TreeMap<>();

    LeftOutFiles(ProjectRepo repo, Worktree worktree) {
        this.repo = repo;
        this.worktree = worktree;
        note = worktree.gitDir().resolve("noodle-left-out");
        Json.parseFile(note).ifPresent(json -> json.forEachEntry((path, why) -> reasons.put(path, why.asText())));
    }

    /** Has git pass over those of the untracked files that are not to be committed, and gives the state after that. */
    WorkingState leaveOut(WorkingState state) {
        List<String> untracked = state.paths(WorkingState.Kind.UNTRACKED);
        if (untracked.isEmpty() || state.head().isEmpty()) {
            return state;
        }
        Tree head = repo.repository().tree(state.head());
        Map<String, String> found = new TreeMap<>();
        List<String> rest = new ArrayList<>();
        for (String path : untracked) {
            Optional<String> named = UnwantedFiles.named(path).filter(bulk -> absent(head, bulk));
            long size =
                    Files.isSymbolicLink(file(path)) ? 0 : file(path).toFile().length();
            if (named.isPresent()) {
                found.put(named.get(), UnwantedFiles.describe(named.get()));
            } else if (size > UnwantedFiles.HUGE && !inLfs(path)) {
                found.put(path, UnwantedFiles.describe(size));
            } else {
                rest.add(path);
            }
        }
        long moved = state.paths(WorkingState.Kind.CHANGED).stream()
                .filter(path -> !Files.exists(file(path), LinkOption.NOFOLLOW_LINKS))
                .count();
        thinOut(head, rest, rest.size() - moved - UnwantedFiles.MANY, found);
        if (found.isEmpty()) {
            return state;
        }
        reasons.putAll(found);
        ObjectNode json = Json.object();
        reasons.forEach(json::put);
        AtomicFiles.write(note, Json.line(json));
        worktree.exclude(List.copyOf(found.keySet()));
        return worktree.state();
    }

    /** The fullest folders go first, so that the few files of the work itself stay. */
    private void thinOut(Tree head, List<String> paths, long excess, Map<String, String> found) {
        if (excess <= 0) {
            return;
        }
        long left = excess;
        for (Map.Entry<String, List<String>> folder :
                paths.stream()
                        .collect(groupingBy(path -> folderOf(head, path), TreeMap::new, toList()))
                        .entrySet()
                        .stream()
                        .sorted(Comparator.comparingInt(
                                group -> -group.getValue().size()))
                        .toList()) {
            int count = folder.getValue().size();
            if (left > 0 && !folder.getKey().isEmpty() && absent(head, folder.getKey())) {
                found.put(folder.getKey(), "It holds " + count + " new files.");
            } else if (left > 0) {
                folder.getValue()
                        .forEach(path -> found.put(path, "It is one of " + count + " new files in its folder."));
            }
            left -= count;
        }
    }

    /** The topmost new folder that the file is in, else its own. */
    private static String folderOf(Tree head, String path) {
        String folder = "";
        for (int slash = path.indexOf('/');
                slash >= 0 && (folder.isEmpty() || !absent(head, folder));
                slash = path.indexOf('/', slash + 1)) {
            folder = path.substring(0, slash + 1);
        }
        return folder;
    }

    private static boolean absent(Tree tree, String path) {
        return tree.entry(path.replaceFirst("/$", "")).isEmpty();
    }

    private boolean inLfs(String path) {
        return worktree.git().run("check-attr", "filter", "--", path).endsWith(": lfs");
    }

    private Path file(String path) {
        return worktree.path().resolve(path);
    }

    /** Those that are still there, and that no agent has committed or given an ignore rule of the project's since. */
    List<Finding> findings(String tip) {
        return remaining(tip).stream()
                .limit(MAX_LISTED)
                .filter(path -> !worktree.git()
                        .attempt("check-ignore", "--verbose", "--", path)
                        .out()
                        .contains(".gitignore:"))
                .map(path -> new Finding(
                        Finding.Kind.LARGE,
                        repo.layout().fromProject(path),
                        reasons.get(path) + " It was not committed, and does not land."))
                .toList();
    }

    private List<String> remaining(String tip) {
        return reasons.keySet().stream()
                .filter(path -> Files.exists(file(path), LinkOption.NOFOLLOW_LINKS)
                        && absent(repo.repository().tree(tip), path))
                .toList();
    }

    /** Whether the worktree has ignore rules for them, which the next order must not inherit. */
    boolean any() {
        return !reasons.isEmpty();
    }

    /** Moves them to the order's evidence before the worktree goes, and says so. */
    Optional<String> rescue(String order, String tip) {
        List<String> paths = remaining(tip);
        if (paths.isEmpty()) {
            return Optional.empty();
        }
        try {
            // A folder of its own, so that nothing that a session left in the evidence is replaced or followed.
            Path folder = Files.createTempDirectory(repo.variables().evidence(order), "left-out-");
            for (String path : paths) {
                Path kept = folder.resolve(path);
                Folders.create(kept.resolveSibling(""));
                move(file(path), kept);
            }
            return Optional.of(order + " left files that were not committed: "
                    + repo.layout().listed(paths) + ". They are kept in " + folder + ".");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void move(Path from, Path to) throws IOException {
        try {
            Files.move(from, to);
        } catch (DirectoryNotEmptyException onAnotherDisk) {
            CopiedFiles.toEvidence(from, to.resolveSibling(""), to.getFileName().toString());
            Folders.delete(from);
        }
    }
}
