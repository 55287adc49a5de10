package dev.noodle.history;

import dev.noodle.git.Repository;
import dev.noodle.orders.Assignment;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.repo.OrderBranches;
import dev.noodle.repo.RepoPaths;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The orders that have ended, from the target's history alone. */
public final class LandingHistory {
    private static final Pattern CLOSING =
            Pattern.compile("chore\\(noodle\\): (" + Assignment.ID + ") (?:failed|blocked): ");

    private LandingHistory() {}

    /**
     * One landing or failure.
     *
     * @param runs the order's sessions, without those that an earlier entry of the same order has counted
     */
    public record Entry(Instant at, String commit, Order order, List<History.Run> runs) {}

    /** Oldest first. */
    public static List<Entry> since(Repository repository, RepoPaths layout, String branch, Instant earliest) {
        List<Repository.Commit> commits = new ArrayList<>(repository.tip(branch).stream()
                .flatMap(repository::firstParents)
                .takeWhile(commit -> !commit.time().isBefore(earliest))
                .filter(commit -> orderOf(commit).isPresent())
                .toList());
        Collections.reverse(commits);
        Set<String> counted = new HashSet<>();
        List<Entry> entries = new ArrayList<>();
        for (Repository.Commit commit : commits) {
            orderOf(commit)
                    .flatMap(id -> layout.recorded(repository.tree(commit.id()), id))
                    .ifPresent(order -> entries.add(new Entry(
                            commit.time(),
                            commit.id(),
                            order,
                            order.history().runs().stream()
                                    .filter(run -> counted.add(run.session()))
                                    .toList())));
        }
        return entries;
    }

    /** The merge commit that landed an order. */
    public static Optional<Repository.Commit> landing(Repository repository, String branch, String order) {
        return repository.tip(branch).stream()
                .flatMap(repository::firstParents)
                .filter(commit -> !commit.parents().isEmpty()
                        && commit.trailer(OrderBranches.TRAILER).equals(Optional.of(order)))
                .findFirst();
    }

    private static Optional<String> orderOf(Repository.Commit commit) {
        Matcher closing = CLOSING.matcher(commit.message());
        return closing.lookingAt()
                ? Optional.of(closing.group(1))
                : commit.trailer(OrderBranches.TRAILER)
                        .filter(id -> Assignment.ID.matcher(id).matches());
    }
}
