package dev.noodle.history;

import dev.noodle.files.BadInput;
import dev.noodle.files.Excerpts;
import dev.noodle.files.FailureText;
import dev.noodle.files.Plurals;
import dev.noodle.git.Repository;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.repo.OrderBranchHistory;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.PullMerge;
import dev.noodle.repo.RunContext;
import dev.noodle.workspace.Gates;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the commit of the target since which a command fails. It runs as a gate does, away from the checkout. */
public final class Bisection {
    /** As for {@code git bisect run}, the exit code that says that a commit can't be tested. */
    private static final int SKIP = 125;

    private static final int NOT_FOUND = 127;
    private static final int MAX_COMMITS = 100_000;
    private static final int TRIED_ONE_BY_ONE = 32;

    private final ProjectRepo repo;
    private final String command;
    private final Consumer<String> progress;
    private final Map<Integer, Trial> trials = new HashMap<>();

    /** The target's own commits, newest first. With {@code git.base} they are those of the base, which has the code's history. */
    private final List<Repository.Commit> commits;

    private enum Trial {
        PASSES,
        FAILS,
        UNTESTABLE
    }

    /**
     * The first commit at which it fails.
     *
     * @param order null for a commit that is no order's
     * @param untested commits just before it that could not be tested, and may be to blame instead
     */
    public record Culprit(
            Repository.Commit commit, @Nullable Order order, List<String> untested) {}

    public Bisection(ProjectRepo repo, String command, Consumer<String> progress) {
        this.repo = repo;
        this.command = command;
        this.progress = progress;
        commits = repo.repository()
                .firstParents(repo.apart() ? repo.remoteTip() : repo.tip())
                .limit(MAX_COMMITS)
                .toList();
    }

    /** Nothing if the command passes at the tip. {@code good} is a commit at which it is said to pass. */
    public Optional<Culprit> find(@Nullable String good) {
        OptionalInt given = good == null ? OptionalInt.empty() : OptionalInt.of(place(good));
        if (trial(0) == Trial.PASSES) {
            return Optional.empty();
        }
        if (trial(0) == Trial.UNTESTABLE) {
            throw new BadInput(
                    "The tip of " + repo.baseBranch() + " can't be tested, so there is no failure to trace.");
        }
        int passing = (given.isPresent() ? given.stream() : guesses())
                .filter(index -> trial(index) == Trial.PASSES)
                .findFirst()
                .orElseThrow(() -> new BadInput(
                        given.isPresent()
                                ? "The command does not pass at " + good + " either."
                                : "The command passes at none of the " + Plurals.of(trials.size(), "commit")
                                        + " tried. If you know one at which it does, name it with --good."));
        int failing = IntStream.range(0, passing)
                .filter(index -> trials.get(index) == Trial.FAILS)
                .max()
                .orElse(0);
        for (List<Integer> open = untried(failing, passing); !open.isEmpty(); open = untried(failing, passing)) {
            int middle = open.get(open.size() / 2);
            switch (trial(middle)) {
                case PASSES -> passing = middle;
                case FAILS -> failing = middle;
                case UNTESTABLE -> {}
            }
        }
        int culprit = failing;
        return Optional.of(new Culprit(
                commits.get(failing),
                mergedAt(commits.get(failing).id()).or(() -> orderOf(culprit)).orElse(null),
                commits.subList(failing + 1, passing).stream()
                        .map(Repository.Commit::id)
                        .toList()));
    }

    /** Ever further back. Old commits may fail for the lack of the test itself, so the recent ones then each get a try. */
    private IntStream guesses() {
        int oldest = commits.size() - 1;
        return IntStream.concat(
                IntStream.concat(
                        IntStream.iterate(1, index -> index < oldest, index -> 2 * index), IntStream.of(oldest)),
                IntStream.rangeClosed(1, Math.min(oldest, TRIED_ONE_BY_ONE)));
    }

    private List<Integer> untried(int failing, int passing) {
        return IntStream.range(failing + 1, passing)
                .filter(index -> !trials.containsKey(index))
                .boxed()
                .toList();
    }

    private int place(String revision) {
        String id = repo.repository().git().commit(revision).orElse("");
        return IntStream.range(0, commits.size())
                .filter(index -> commits.get(index).id().equals(id))
                .findFirst()
                .orElseThrow(() -> new BadInput(revision + " is none of the commits of " + repo.baseBranch()
                        + " itself. See: git log --first-parent"));
    }

    private Trial trial(int index) {
        return trials.computeIfAbsent(index, untried -> {
            Repository.Commit commit = commits.get(index);
            Trial trial = run(commit.id(), index == 0);
            progress.accept(Excerpts.commit(commit.id()) + " "
                    + (trial == Trial.UNTESTABLE
                            ? "can't be tested"
                            : trial.name().toLowerCase(Locale.ROOT)) + ": "
                    + Excerpts.firstLine(commit.message()));
            return trial;
        });
    }

    private Trial run(String commit, boolean tip) {
        Optional<History.GateRun> failure;
        try {
            String code = repo.layout().code(repo.repository().tree(commit));
            failure = Gates.run(
                            repo,
                            Map.of("bisect", command),
                            new Gates.Tested(RunContext.apart(commit), commit, code, false))
                    .failure();
        } catch (BadInput setupFailed) {
            if (tip) {
                throw setupFailed;
            }
            return Trial.UNTESTABLE;
        }
        if (tip && failure.filter(run -> run.exitCode() == NOT_FOUND).isPresent()) {
            progress.accept(FailureText.explained(
                    "The shell found no such program", failure.get().output()));
        }
        return failure.map(run -> run.exitCode() == SKIP ? Trial.UNTESTABLE : Trial.FAILS)
                .orElse(Trial.PASSES);
    }

    /** The order whose pull request brought this commit of the base. */
    private Optional<Order> mergedAt(String culprit) {
        Repository repository = repo.repository();
        return repository
                .firstParents(repo.tip())
                .takeWhile(commit -> repo.apart() && repository.contains(commit.id(), culprit))
                .filter(commit -> PullMerge.of(commit)
                        .filter(merge -> repository.contains(merge.after(), culprit)
                                && !repository.contains(merge.before(), culprit))
                        .isPresent())
                .flatMap(commit ->
                        OrderBranchHistory.landedBy(commit)
                                .flatMap(id -> repo.layout().landed(repository.tree(commit.id()), id))
                                .stream())
                .findFirst();
    }

    /** After a rebase, an order's commits stand on the target one by one, and a later commit has its trailer. */
    private Optional<Order> orderOf(int index) {
        Repository repository = repo.repository();
        String culprit = commits.get(index).id();
        return IntStream.iterate(index, later -> later >= 0, later -> later - 1)
                .mapToObj(commits::get)
                .flatMap(commit -> OrderBranchHistory.landedBy(commit)
                        .filter(id -> commit.id().equals(culprit)
                                || (commit.trailer(OrderBranchHistory.REBASED).isPresent()
                                        && LandingHistory.of(repo)
                                                .landing(id)
                                                .filter(landing -> repository.contains(landing.after(), culprit)
                                                        && !repository.contains(landing.before(), culprit))
                                                .isPresent()))
                        .flatMap(id -> repo.layout().landed(repository.tree(commit.id()), id))
                        .stream())
                .findFirst();
    }
}
