package dev.noodle.workspace;

import static java.util.Objects.requireNonNull;

import dev.noodle.agents.ShellResult;
import dev.noodle.config.Config;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import dev.noodle.git.Git;
import dev.noodle.git.Repository;
import dev.noodle.git.WorkingState;
import dev.noodle.git.Worktree;
import dev.noodle.repo.ProjectRepo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Gives a new worktree what git does not: submodules, the ignored files to copy, and the setup command's work. */
public final class WorktreeSetup {
    private static final String DONE = "noodle-furnished";

    private WorktreeSetup() {}

    /** Does nothing the second time, and starts over if the first was cut short. */
    public static void furnish(ProjectRepo repo, Worktree worktree) {
        Config.Worktree wanted = repo.config().worktree();
        boolean submodules = Files.exists(worktree.path().resolve(".gitmodules"));
        if ((wanted.setup() == null && wanted.copy().isEmpty() && !submodules)
                || Files.exists(worktree.gitDir().resolve(DONE))) {
            return;
        }
        // Nothing of a half-done setup may be taken for an agent's work.
        WorktreeSaver.settingUp(worktree, () -> supply(repo, worktree, wanted, submodules));
        AtomicFiles.write(worktree.gitDir().resolve(DONE), "");
    }

    private static void supply(ProjectRepo repo, Worktree worktree, Config.Worktree wanted, boolean submodules) {
        if (submodules) {
            cloneSubmodules(repo.repository(), worktree);
        }
        wanted.copy()
                .forEach(path -> copy(
                        repo.project().root().resolve(path),
                        worktree.projectDir().resolve(path)));
        if (wanted.setup() != null) {
            ShellResult result = repo.run(worktree, "setup", wanted.setup(), Map.of());
            if (!result.succeeded()) {
                throw new BadInput("The command under [worktree] setup failed with exit code " + result.exitCode()
                        + ": " + wanted.setup() + "\n" + result.output());
            }
        }
        List<String> planted = WorkingState.read(worktree.git(), List.of("--untracked-files=normal"))
                .paths(WorkingState.Kind.UNTRACKED);
        if (!planted.isEmpty()) {
            worktree.exclude(planted, globalIgnores(repo));
        }
    }

    /** From the user's own copies: that needs no network, and finds commits that they have not pushed. */
    private static void cloneSubmodules(Repository repository, Worktree worktree) {
        String listed = worktree.git()
                .attempt("config", "-z", "--file", ".gitmodules", "--get-regexp", "^submodule\\..*\\.path$")
                .out();
        for (String entry : listed.split("\0", -1)) {
            String[] pair = entry.split("\n", 2);
            if (pair.length == 2
                    && Files.exists(repository.place().top().resolve(pair[1]).resolve(".git"))) {
                worktree.git()
                        .withoutHooks()
                        .setting(
                                pair[0].replaceFirst("path$", "url"),
                                repository.place().top().resolve(pair[1]).toString())
                        .setting("protocol.file.allow", "always")
                        .run("submodule", "--quiet", "update", "--checkout", "--", Git.literal(pair[1]));
            }
        }
    }

    private static void copy(Path from, Path to) {
        if (!Files.exists(from)) {
            return;
        }
        try (Stream<Path> files = Files.walk(from.toRealPath())) {
            for (Path file : files.toList()) {
                Path copy = to.resolve(from.toRealPath().relativize(file));
                if (!Files.exists(copy, LinkOption.NOFOLLOW_LINKS)) {
                    Folders.create(requireNonNull(copy.getParent()));
                    Files.copy(file, copy, StandardCopyOption.COPY_ATTRIBUTES, LinkOption.NOFOLLOW_LINKS);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String globalIgnores(ProjectRepo repo) {
        String usual = repo.project().environment().getOrDefault("XDG_CONFIG_HOME", "~/.config") + "/git/ignore";
        Path file = repo.project()
                .resolve(repo.repository().setting("core.excludesfile").orElse(usual));
        return Files.isRegularFile(file) ? TextFiles.read(file).orElse("") : "";
    }
}
