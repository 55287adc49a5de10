package dev.noodle.setup;

import dev.noodle.checkout.Checkout;
import dev.noodle.checkout.Preflight;
import dev.noodle.files.Threads;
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
                .orElseGet(() -> DoctorCheck.ok(
                        "identity",
                        repository.git().run("var", "GIT_COMMITTER_IDENT").replaceFirst(">[^>]*+$", ">"))));
        locks();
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
