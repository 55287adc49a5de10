package dev.noodle.landing;

import dev.noodle.checkout.Checkout;
import dev.noodle.checkout.FastForward;
import dev.noodle.files.Failures;
import dev.noodle.git.GitFailure;
import dev.noodle.git.Repository;
import dev.noodle.orders.OrderBrief;
import dev.noodle.repo.ProjectRepo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The target as a team has it on the remote, with {@code git.sync}. It fetches and pushes, and has the checkout follow.
 * Calls block on the network, one at a time, so the branches as last fetched never go back in time.
 */
public final class SharedTarget {
    private static final int MAX_RACES = 10;

    private final ProjectRepo repo;
    private final Repository repository;
    private final Checkout checkout;

    private final StandingFailure sharing = new StandingFailure();
    private volatile @Nullable UnpushedCommits unpushed;
    private @Nullable UnpushedCommits allShared;
    private volatile Optional<String> offline = Optional.empty();

    SharedTarget(ProjectRepo repo, Checkout checkout) {
        this.repo = repo;
        this.checkout = checkout;
        repository = repo.repository();
    }

    /** Such as {@code origin/main}. */
    public String name() {
        return repo.config().git().remote() + "/" + repo.target();
    }

    /** As last fetched or pushed. */
    public Optional<String> tip() {
        return repository.resolve(repo.sharedRef());
    }

    /** Fetches the target and Noodle's own branches, and says why if it can't. */
    public synchronized Optional<String> fetch() {
        offline = tryFetch();
        return offline;
    }

    private Optional<String> tryFetch() {
        GitRemote remote = GitRemote.of(repo);
        String own = remote.refspec(OrderBrief.BRANCH_PREFIX + "*");
        try {
            try {
                remote.fetch(remote.refspec(repo.target()), own);
            } catch (GitFailure e) {
                boolean absent = Failures.describe(e).contains("couldn't find remote ref");
                // The person, or their editor, may have fetched at the same moment.
                if (!absent && !Failures.describe(e).contains("cannot lock ref")) {
                    throw e;
                }
                Optional<String> obstacle = absent ? create(remote) : Optional.empty();
                if (obstacle.isPresent()) {
                    return obstacle;
                }
                remote.fetch(remote.refspec(repo.target()), own);
            }

            return Optional.empty();
        } catch (GitFailure e) {
            return Optional.of(name() + " can't be reached: " + inALine(e));
        }
    }

    /** The branch starts at the last commit that the remote has on another one, so no code is pushed with it. */
    private Optional<String> create(GitRemote remote) {
        String lacking = "There is no " + name() + " yet. To make it, type: git push "
                + repo.config().git().remote() + " " + repo.target();
        // A branch that only happens to be checked out is not one that the team has agreed on.
        if (repo.config().git().branch() == null
                || repository.tip(repo.target()).isEmpty()) {
            return Optional.of(lacking);
        }
        Map<String, String> theirs = new HashMap<>(repository.refs(remote.tracking("")));
        theirs.remove(repo.target());
        List<Repository.Commit> own = repository.commits(repo.tip(), theirs.values());
        BrainMerge brain = new BrainMerge(repo);
        Optional<String> start = repository
                .firstParents(repo.tip())
                .filter(commit -> !own.contains(commit)
                        || (commit.parents().isEmpty()
                                && repository.emptyTree().changesTo(repository.tree(commit.id())).stream()
                                        .allMatch(change -> brain.covers(change.path()))))
                .map(Repository.Commit::id)
                .findFirst();
        if (start.isEmpty()) {
            return Optional.of(lacking);
        }
        // Noodle's own branch goes as it is, with the merges that it has made there.
        boolean whole = repo.apart()
                && new UnpushedCommits(repo, name(), start.get(), repo.tip()).fitAsTheyAre()
                && !mergedCode();
        try {
            remote.push(whole ? repo.tip() : start.get(), repo.target(), "");
            return Optional.empty();
        } catch (GitFailure e) {
            // Another clone may have been quicker.
            return Optional.of(refusal(repo.target(), e))
                    .filter(unused -> remote.tip(repo.target()).isEmpty());
        }
    }

    /** Whether one of the merges on Noodle's own branch is a person's, and has brought code that the base lacks. */
    private boolean mergedCode() {
        return repository
                .resolve(repo.remoteRef())
                .flatMap(base -> repository.mergeBase(repo.tip(), base))
                .flatMap(shared -> new BaseBranch(repo).strayCode(repo.tip()))
                .isPresent();
    }

    /** Why the last fetch failed, if it did. */
    Optional<String> offline() {
        return offline;
    }

    /** Pushes what has been committed in the brain, and says why if some of it has to wait. */
    public synchronized Optional<String> share() {
        for (int races = 0; races < MAX_RACES; races++) {
            UnpushedCommits commits = unpushed().orElse(null);
            if (commits == null || commits == allShared) {
                return Optional.empty();
            }
            if (sharing.standing().isPresent() && !commits.local.equals(commits.remote)) {
                return sharing.standing();
            }
            UnpushedCommits.Outcome shared = commits.forRemote();
            FastForward.Outcome outcome = advance(commits.remote, shared.commit());
            if (outcome instanceof FastForward.Refused refused) {
                return sharing.failed("Your edits in the brain are not pushed. " + refused.obstacle());
            } else if (outcome instanceof FastForward.Advanced) {
                sharing.passed();
                allShared = shared.obstacle().isEmpty() ? commits : null;
                return shared.obstacle();
            }
        }
        return Optional.of(name() + " moved each time that your edits in the brain were to be pushed.");
    }

    private Optional<UnpushedCommits> unpushed() {
        UnpushedCommits last = unpushed;
        Optional<UnpushedCommits> now = tip().flatMap(remote -> repository
                .tip(repo.target())
                .map(local -> last != null && last.remote.equals(remote) && last.local.equals(local)
                        ? last
                        : new UnpushedCommits(repo, name(), remote, local)));
        unpushed = now.orElse(null);
        return now;
    }

    /** The person's commits with code that the remote lacks. */
    public Set<String> unpushedCode() {
        return unpushed().map(UnpushedCommits::code).orElse(Set.of());
    }

    /** Whether one of those is in the history of {@code commit}, and not in that of {@code base}. */
    public boolean carriesUnpushedCode(String commit, String base) {
        Set<String> code = unpushedCode();
        return !code.isEmpty()
                && repository.commits(commit, List.of(base)).stream().anyMatch(each -> code.contains(each.id()));
    }

    /** Fast-forwards the remote's target. Git's words don't tell a lost race from a refusal, so a fetch does. */
    synchronized FastForward.Outcome advance(String from, String to) {
        if (from.equals(to) || !tip().equals(Optional.of(from))) {
            return from.equals(to) ? new FastForward.Advanced() : new FastForward.Moved();
        }

        Optional<String> obstacle = push(to, repo.target(), null);
        if (obstacle.isPresent()) {
            fetch();
            String now = tip().orElse(from);
            if (now.equals(from)) {
                return new FastForward.Refused(offline.orElse(obstacle.get()));
            } else if (!repository.contains(now, to)) {
                return new FastForward.Moved();
            }
        }

        return new FastForward.Advanced();
    }

    /** As {@link GitRemote#push}, but it says why it failed. */
    public synchronized Optional<String> push(String commit, String branch, @Nullable String expected) {
        GitRemote remote = GitRemote.of(repo);
        try {
            remote.push(commit, branch, expected);
        } catch (GitFailure e) {
            return Optional.of(refusal(branch, e));
        }
        // Git does this by itself, but not in a clone of a single branch.
        String ref = remote.tracking(branch);
        if (!repository.resolve(ref).orElse("").equals(commit)) {
            repository
                    .git()
                    .withoutHooks()
                    .feed(
                            (commit.isEmpty() ? "delete " + ref : "update " + ref + " " + commit) + "\n",
                            "update-ref",
                            "--stdin");
        }
        return Optional.empty();
    }

    private String refusal(String branch, GitFailure failure) {
        return repo.config().git().remote() + " refused a push to " + branch + ": " + inALine(failure);
    }

    private String inALine(GitFailure failure) {
        return repo.secrets()
                .mask(Failures.describe(failure)
                        .replaceFirst("^git \\w+ failed: ", "")
                        // With curl's timing, each try would seem to be a new trouble.
                        .replaceAll(" after \\d+ (?:ms|milliseconds)", "")
                        .lines()
                        .map(line -> line.strip().replaceAll("\\s+", " "))
                        .filter(line -> !line.matches("|remote:|(?:hint:|To |error: failed to push).*"))
                        .limit(2)
                        .collect(Collectors.joining(" ")));
    }

    /** Whether the local target lacks some of what has been fetched. */
    public boolean behind() {
        return tip().filter(remote -> repository
                        .tip(repo.target())
                        .filter(local -> repository.contains(local, remote))
                        .isEmpty())
                .isPresent();
    }

    /** Moves the checkout to what has been fetched, and says why if it can't. Only while the checkout is held. */
    Optional<String> bringIn() {
        Optional<String> obstacle = behind() ? checkout.away().or(this::moveCheckout) : Optional.empty();
        if (!behind()) {
            unpushed().ifPresent(commits -> checkout.replace(commits.local, commits.tidied()));
        }
        return obstacle;
    }

    private Optional<String> moveCheckout() {
        String remote = tip().orElseThrow();
        // A new todo that is only saved would keep its number, and take it from the one that comes in.
        if (repository.tip(repo.target()).isEmpty()
                || repo.backlog(repository.tree(remote)).nextId()
                        != checkout.committedBacklog().nextId()) {
            Optional<String> obstacle = checkout.commitHandEdits();
            if (obstacle.isPresent()) {
                return obstacle;
            }
        }
        for (int tries = 1; ; tries++) {
            UnpushedCommits commits = unpushed().orElseThrow();
            UnpushedCommits.Outcome merge = commits.forCheckout();
            if (merge.obstacle().isPresent()) {
                return merge.obstacle();
            }
            FastForward.Outcome outcome = checkout.advance(commits.local, merge.commit());
            if (outcome instanceof FastForward.Refused refused) {
                checkout.commitHandEdits();
                if (repo.tip().equals(commits.local) || tries == MAX_RACES) {
                    List<String> paths = checkout.inTheWay(repo.changedPaths(commits.local, merge.commit()));
                    return Optional.of(
                            paths.isEmpty()
                                    ? refused.obstacle()
                                    : "It would overwrite your uncommitted "
                                            + repo.layout().listed(paths) + ". Commit, move or undo that.");
                }
            } else if (outcome instanceof FastForward.Advanced || tries == MAX_RACES) {
                return Optional.of("Your checkout has just moved.")
                        .filter(unused -> outcome instanceof FastForward.Moved);
            }
        }
    }
}
