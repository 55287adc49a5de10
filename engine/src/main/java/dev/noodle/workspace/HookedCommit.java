package dev.noodle.workspace;

import dev.noodle.agents.ShellResult;
import dev.noodle.files.Programs;
import dev.noodle.git.Git;
import dev.noodle.git.Worktree;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.RunContext;
import java.util.Optional;

/** A commit of what is staged, through the project's hooks. They run on an agent's files, so in the sandbox if there is one. */
final class HookedCommit {
    private static final String[] HOOKS = {"pre-commit", "prepare-commit-msg", "commit-msg", "post-commit"};

    private HookedCommit() {}

    /** Gives git's words if it refused. */
    static Optional<String> make(ProjectRepo repo, Worktree worktree, String message) {
        boolean sandboxed = repo.jobs().sandboxed();
        if (sandboxed && HookBypassCommits.hooked(worktree.gitWithHooks(), HOOKS)) {
            ShellResult result = repo.run(
                    worktree,
                    "hooks",
                    "git -c core.safecrlf=false commit --quiet --message " + Programs.quoted(message),
                    RunContext.apart(repo.tip()));
            return result.succeeded()
                    ? Optional.empty()
                    : Optional.of(Gates.output(repo, worktree, result).strip());
        }
        Git git = sandboxed ? worktree.git().withoutHooks() : worktree.gitWithHooks();
        Git.Result result = git.attempt("commit", "--quiet", "--message", message);
        return result.ok() ? Optional.empty() : Optional.of(result.words());
    }
}
