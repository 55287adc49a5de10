package dev.noodle.checkout;

import static java.util.Objects.requireNonNull;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.TextFiles;
import dev.noodle.git.GitFailure;
import dev.noodle.git.Repository;
import dev.noodle.repo.RepoPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds what would keep work from landing in this repository, before an agent is paid for any. */
public final class Preflight {
    private Preflight() {}

    /** Each is a sentence or two, with the cure. */
    public static List<String> problems(Project project, Repository repository, Config config) {
        RepoPaths layout = RepoPaths.of(repository, config);
        List<String> problems = new ArrayList<>();
        if (repository.tip("noodle").isPresent()) {
            problems.add("A branch named noodle exists, and git can't have it beside the orders' branches, noodle/<id>."
                    + " Rename it: git branch -m noodle NEW-NAME");
        }
        if (repository
                .setting("extensions.refstorage")
                .filter("reftable"::equals)
                .isPresent()) {
            problems.add(
                    "This repository keeps its refs in a reftable, which Noodle can't use. Convert it: git refs migrate --ref-format=files");
        }
        unreachable(repository, layout).ifPresent(problems::add);
        if (problems.isEmpty()
                && repository
                        .git()
                        .attempt("check-ignore", "--quiet", "--", layout.todos())
                        .ok()) {
            problems.add(config.brain().todos()
                    + " is ignored by git, but each landing commits its tick. Take it out of the ignore rules.");
        }
        missingLfs(project, repository).ifPresent(problems::add);
        signing(repository).ifPresent(problems::add);
        return problems;
    }

    /** The backlog is edited in commits, where a link is only a name and a submodule is another repository. */
    private static Optional<String> unreachable(Repository repository, RepoPaths layout) {
        Path top = repository.place().top();
        for (Path path = top.resolve(layout.todos()); !path.equals(top); path = requireNonNull(path.getParent())) {
            if (Files.isSymbolicLink(path) || Files.exists(path.resolve(".git"))) {
                return Optional.of(top.relativize(path) + " is a "
                        + (Files.isSymbolicLink(path) ? "symlink" : "repository of its own")
                        + ", so no commit here can carry a tick in the backlog. Keep the real file in this repository, and"
                        + " name it under [brain] in " + Project.CONFIG + ".");
            }
        }
        return Optional.empty();
    }

    /** Whether the attributes at the top of the repository or of the project give some file this filter. */
    public static boolean usesFilter(Project project, Repository repository, String name) {
        return Stream.of(repository.place().top(), project.root())
                .flatMap(folder -> TextFiles.read(folder.resolve(".gitattributes"))
                        .orElse("")
                        .lines())
                .anyMatch(line -> !line.strip().startsWith("#") && line.contains("filter=" + name));
    }

    private static Optional<String> missingLfs(Project project, Repository repository) {
        if (!usesFilter(project, repository, "lfs")) {
            return Optional.empty();
        }
        if (!repository.git().attempt("lfs", "version").ok()) {
            return Optional.of(
                    "This repository uses Git LFS, and git-lfs is not installed. Install it, then type: git lfs install");
        }
        return repository
                        .setting("filter.lfs.clean")
                        .or(() -> repository.setting("filter.lfs.process"))
                        .isPresent()
                ? Optional.empty()
                : Optional.of("This repository uses Git LFS, and git-lfs is not set up. Type: git lfs install");
    }

    private static Optional<String> signing(Repository repository) {
        try {
            if (repository.signs()) {
                repository.commitTree(repository.emptyTree(), List.of(), "Check that signing works\n");
            }
            return Optional.empty();
        } catch (GitFailure e) {
            return Optional.of(
                    "commit.gpgsign is on, and git can't sign without you. Unlock the key in its agent, or turn"
                            + " signing off for this repository. " + e.getMessage());
        }
    }
}
