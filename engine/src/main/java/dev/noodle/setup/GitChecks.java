package dev.noodle.setup;

import dev.noodle.checkout.Checkout;
import dev.noodle.checkout.Preflight;
import dev.noodle.files.Threads;
import dev.noodle.git.Git;
import dev.noodle.git.Repository;
import dev.noodle.repo.ProjectRepo;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Looks for what in the user's repository would stop work or surprise them. Nothing is changed. */
final class GitChecks {
    private static final List<String> COMMIT_HOOKS =
            List.of("pre-commit", "prepare-commit-msg", "commit-msg", "post-commit");
    private static final int LOOKS_AT_A_LOCK = 10;

    private final ProjectRepo repo;
    private final Repository repository;
    private final Consumer<DoctorCheck> found;

    GitChecks(ProjectRepo repo, Consumer<DoctorCheck> found) {
        this.repo = repo;
        this.found = found;
        repository = repo.repository();
    }

    void run() {
        Repository.Place place = repository.place();
        List<String> problems = Preflight.problems(repo.project(), repository, repo.config());
        problems.forEach(problem -> found.accept(DoctorCheck.problem("repository", problem)));
        if (problems.isEmpty()) {
            found.accept(DoctorCheck.ok(
                    "repository",
                    place.top()
                            + (place.prefix().isEmpty() ? "" : ", with the project in " + place.prefix())
                            + (repository.signs() ? ". Signing works unattended." : "")));
        }
        found.accept(Checkout.away(repository, repo.target())
                .map(reason -> DoctorCheck.problem("checkout", reason))
                .orElse(DoctorCheck.ok(
                        "checkout",
                        "Work lands on " + repo.target() + "."
                                + (repository.tip(repo.target()).isEmpty()
                                        ? " It has no commit yet, so agents will see only the brain."
                                        : ""))));
        found.accept(
                repository.identity().isEmpty()
                        ? DoctorCheck.ok(
                                "identity",
                                repository
                                        .git()
                                        .run("var", "GIT_COMMITTER_IDENT")
                                        .replaceFirst(">[^>]*+$", ">"))
                        : DoctorCheck.warning(
                                "identity",
                                "Git has no name and email for you, so commits are made as Noodle."
                                        + " Set user.name and user.email with git config."));
        locks();
        hooks();
        submodules();
        copies();
    }

    /** A git that is at work lets go of its lock in a moment. */
    private void locks() {
        Repository.Place place = repository.place();
        List<Path> held = new ArrayList<>(List.of(
                place.gitDir().resolve("index.lock"),
                place.gitDir().resolve("HEAD.lock"),
                place.commonDir().resolve("packed-refs.lock"),
                place.commonDir().resolve("refs/heads/" + repo.target() + ".lock")));
        int looks = 0;
        do {
            held.removeIf(lock -> !Files.exists(lock));
        } while (!held.isEmpty() && ++looks < LOOKS_AT_A_LOCK && Threads.pause(Duration.ofMillis(100)));
        held.forEach(lock -> found.accept(DoctorCheck.problem(
                "locks", lock + " is held, so nothing can land. If no git is running, delete it.")));
    }

    private void hooks() {
        Path top = repository.place().top();
        Path folder = top.resolve(repository.git().run("rev-parse", "--git-path", "hooks"));
        List<String> active = COMMIT_HOOKS.stream()
                .filter(hook -> Files.isExecutable(folder.resolve(hook)))
                .toList();
        if (active.isEmpty()) {
            return;
        }
        Optional<String> relative = repository.setting("core.hookspath").filter(path -> !path.matches("[/~].*"));
        boolean missing =
                relative.isPresent() && repo.config().worktree().setup() == null && !committed(relative.get());
        found.accept(
                missing
                        ? DoctorCheck.warning(
                                "hooks",
                                "core.hooksPath is " + relative.orElseThrow() + ", which is not committed, so worktrees"
                                        + " have no hooks. Commit it, or make it with setup under [worktree].")
                        : DoctorCheck.ok(
                                "hooks",
                                "Agents' commits go through " + String.join(", ", active)
                                        + ". What a hook refuses is sent back to the agent."));
    }

    private boolean committed(String path) {
        return !repository
                .git()
                .attempt("ls-files", "--", Git.literal(path))
                .out()
                .isEmpty();
    }

    private void submodules() {
        if (!Files.exists(repository.place().top().resolve(".gitmodules"))) {
            return;
        }
        Git.Result status = repository.git().attempt("submodule", "status");
        List<String> absent = status.out()
                .lines()
                .filter(line -> line.startsWith("-"))
                .map(line -> line.substring(line.indexOf(' ') + 1))
                .toList();
        if (!status.ok()) {
            found.accept(DoctorCheck.warning("submodules", "Git can't list them: " + status.words()));
        } else if (absent.isEmpty()) {
            found.accept(DoctorCheck.ok("submodules", "Each worktree gets them from your own copies."));
        } else {
            found.accept(DoctorCheck.warning(
                    "submodules",
                    "Not checked out here, and so empty for agents too: " + String.join(", ", absent)
                            + ". Type: git submodule update --init"));
        }
    }

    private void copies() {
        repo.config().worktree().copy().stream()
                .filter(path -> !Files.exists(repo.project().resolve(path)))
                .forEach(path -> found.accept(DoctorCheck.warning(
                        "worktree", "copy under [worktree] names " + path + ", which does not exist.")));
    }
}
