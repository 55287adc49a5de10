package dev.noodle.setup;

import dev.noodle.checkout.Checkout;
import dev.noodle.checkout.FetchedTarget;
import dev.noodle.checkout.Preflight;
import dev.noodle.config.Config;
import dev.noodle.files.Failures;
import dev.noodle.files.Threads;
import dev.noodle.git.GitFailure;
import dev.noodle.git.Repository;
import dev.noodle.landing.GitRemote;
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
        found.accept(missingIdentity(repository)
                .orElseGet(
                        () -> DoctorCheck.ok("identity", repository.committer().nameAndEmail())));
        locks();
        new FetchedTarget(repo).warning().ifPresent(warning -> found.accept(DoctorCheck.warning("remote", warning)));
        if (repo.config().git().sync()) {
            team();
        }
    }

    private void team() {
        Config.Git git = repo.config().git();
        if (git.branch() == null) {
            found.accept(DoctorCheck.warning(
                    "sync",
                    "A loop that is started on another branch would work the team's todos again there."
                            + " Set branch = \"" + repo.target() + "\" under [git]."));
        }
        if (git.pullRequests() && git.base() == null) {
            found.accept(DoctorCheck.warning(
                    "sync",
                    "Ticks and plans are pushed straight to " + repo.target()
                            + ". To keep them on a branch of their own, type: noodle init --pull-requests"));
        }
        try {
            if (GitRemote.of(repo).tip(repo.target()).isPresent()) {
                found.accept(
                        DoctorCheck.ok("sync", git.remote() + " has " + repo.target() + ". Pushing was not tried."));
            } else {
                String lacking = git.remote() + " has no branch " + repo.target() + " yet. ";
                found.accept(
                        git.branch() == null
                                ? DoctorCheck.problem("sync", lacking + "Push it.")
                                : DoctorCheck.warning(
                                        "sync", lacking + "The loop makes it, unless that would push code of yours."));
            }
        } catch (GitFailure e) {
            found.accept(DoctorCheck.problem(
                    "sync",
                    "No todo can be claimed, since " + git.remote() + " can't be reached. "
                            + repo.secrets().mask(Failures.describe(e))));
        }
    }

    static Optional<DoctorCheck> missingIdentity(Repository repository) {
        return Optional.of(DoctorCheck.warning(
                        "identity",
                        "Git has no name and email for you, so commits are made as Noodle."
                                + " Set user.name and user.email with git config."))
                .filter(warning -> !repository.identity().isEmpty());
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
}
