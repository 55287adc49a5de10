package dev.noodle.git;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import dev.noodle.files.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One linked worktree that is known to be whole.
 *
 * @param gitDir where git keeps its index and HEAD, and the engine its notes about it
 */
public record Worktree(Path path, Path gitDir, Repository repository) {
    private static final String EXCLUDES = "noodle-exclude";

    /** The worktree at this path, unless it is missing or broken. */
    public static Optional<Worktree> at(Path path, Repository repository) {
        return linkOf(path)
                .filter(gitDir -> Files.exists(gitDir.resolve("HEAD")) && Files.exists(gitDir.resolve("index")))
                .map(gitDir -> new Worktree(path, gitDir, repository));
    }

    /** The git folder that the folder's {@code .git} file names. */
    static Optional<Path> linkOf(Path path) {
        Path link = path.resolve(".git");
        return !Files.isRegularFile(link)
                ? Optional.empty()
                : TextFiles.read(link)
                        .map(text -> path.resolve(
                                        text.replaceFirst("^gitdir:", "").strip())
                                .normalize());
    }

    /** The project's folder in it. */
    public Path projectDir() {
        return path.resolve(repository.place().prefix());
    }

    public Git git() {
        return repository.git().at(path).with(variables(repository.git().environment));
    }

    /**
     * What any git in this worktree needs in its environment, on top of the one given. The ceiling keeps git from
     * falling through to the user's checkout if the worktree's link is deleted.
     */
    public Map<String, String> variables(Map<String, String> environment) {
        Map<String, String> variables = new HashMap<>(repository.identity());
        variables.put(
                "GIT_CEILING_DIRECTORIES", requireNonNull(path.getParent()).toString());
        // A gc that an agent's commit starts is cut off with its session. Its half-made packs then hold objects that
        // the next gc counts on. The engine runs maintenance itself.
        variables.put(
                "GIT_CONFIG_PARAMETERS",
                (environment.getOrDefault("GIT_CONFIG_PARAMETERS", "") + " 'maintenance.auto=false'").strip());
        if (Files.exists(gitDir.resolve(EXCLUDES))) {
            int count = Integer.parseInt(environment.getOrDefault("GIT_CONFIG_COUNT", "0"));
            variables.put("GIT_CONFIG_COUNT", Integer.toString(count + 1));
            variables.put("GIT_CONFIG_KEY_" + count, "core.excludesFile");
            variables.put("GIT_CONFIG_VALUE_" + count, gitDir.resolve(EXCLUDES).toString());
        }
        return variables;
    }

    public WorkingState state() {
        return WorkingState.read(git(), List.of());
    }

    /** Makes git ignore these paths in this worktree alone, as well as what the user's global rules ignore. */
    public void exclude(List<String> paths, String globalRules) {
        AtomicFiles.write(
                gitDir.resolve(EXCLUDES),
                globalRules + "\n"
                        + paths.stream()
                                .map(path -> "/"
                                        + path.replaceAll("[\\\\*?\\[ ]", "\\\\$0")
                                                .replace('\n', '?') + "\n")
                                .collect(joining()));
    }

    /** Stages every file that is not ignored, and gives the id of that tree. */
    public String snapshot() {
        git().run("add", "--all");
        return git().run("write-tree");
    }

    /** The folders beside the project's that an agent's sandbox must allow, for it to commit here. */
    public List<Path> writable() {
        Path common = repository.place().commonDir();
        return Stream.of(
                        path,
                        gitDir,
                        common.resolve("objects"),
                        common.resolve("refs"),
                        common.resolve("logs"),
                        common.resolve("lfs"))
                .filter(folder -> !folder.equals(projectDir()) && Files.isDirectory(folder))
                .toList();
    }

    public boolean merging() {
        return Files.exists(gitDir.resolve("MERGE_HEAD"));
    }

    public boolean rebasing() {
        return Files.exists(gitDir.resolve("rebase-merge")) || Files.exists(gitDir.resolve("rebase-apply"));
    }

    /** Whether a person has asked git to protect it. */
    public boolean locked() {
        return Files.exists(gitDir.resolve("locked"));
    }

    /** Whether it is the working folder of some process, as far as {@code /proc} shows. */
    boolean occupied() {
        String inside = realPath(path) + "/";
        return Folders.list(Path.of("/proc")).stream()
                .anyMatch(process -> (realPath(process.resolve("cwd")) + "/").startsWith(inside));
    }

    private static String realPath(Path path) {
        try {
            return path.toRealPath().toString();
        } catch (IOException e) {
            return path.toString(); // It is gone, or another user's.
        }
    }

    /** Whether the repositories inside it, which are removed with it, hold the only copy of a commit. */
    public boolean hasOwnSubmoduleCommits() {
        return hasOwnCommitsBelow(path);
    }

    /** {@code git submodule} would miss a repository that an agent made here, which no {@code .gitmodules} lists. */
    private boolean hasOwnCommitsBelow(Path folder) {
        return Stream.of(git().at(folder).run("ls-files", "-z", "--stage").split("\0", -1))
                .filter(line -> line.startsWith("160000 "))
                .map(line -> folder.resolve(line.substring(line.indexOf('\t') + 1)))
                .filter(inner -> Files.exists(inner.resolve(".git")))
                .anyMatch(inner -> !git().at(inner)
                                .run("rev-list", "-n", "1", "--all", "--reflog", "--not", "--remotes", "--tags")
                                .isBlank()
                        || hasOwnCommitsBelow(inner));
    }

    /** Removes locks that a killed agent left. Only for when the engine knows that nothing runs here. */
    public void unlock(@Nullable String branch) {
        List<Path> locks = new ArrayList<>(List.of(gitDir.resolve("index.lock"), gitDir.resolve("HEAD.lock")));
        if (branch != null) {
            locks.add(repository.place().commonDir().resolve("refs/heads/" + branch + ".lock"));
        }
        for (Path lock : locks) {
            // A person may be running git in here.
            for (int tries = 0; tries < 20 && Files.exists(lock); tries++) {
                Threads.pause(Duration.ofMillis(100));
            }
            Folders.delete(lock);
        }
    }

    /** Goes to the commit, and drops everything that is neither in it nor ignored. */
    public void discardChanges(String commit) {
        git().withoutHooks().run("reset", "--quiet", "--hard", commit);
        git().run("clean", "-ffdq");
    }
}
