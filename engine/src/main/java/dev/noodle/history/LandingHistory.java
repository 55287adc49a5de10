package dev.noodle.history;

import dev.noodle.brain.todos.OrderedTodo;
import dev.noodle.git.Repository;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.repo.BranchBase;
import dev.noodle.repo.OrderBranchHistory;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.PullMerge;
import dev.noodle.repo.RepoPaths;
import dev.noodle.repo.Reverts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The orders that have ended, from the target's history alone. */
public record LandingHistory(Repository repository, RepoPaths layout, String branch) {
    private static final Pattern CLOSING =
            Pattern.compile("chore\\(noodle\\): (" + OrderBrief.ID + ") (?:failed|blocked): ");

    public static LandingHistory of(ProjectRepo repo) {
        return new LandingHistory(repo.repository(), repo.layout(), repo.target());
    }

    /**
     * One landing or failure.
     *
     * @param runs the order's sessions, without those that an earlier entry of the same order has counted
     * @param revert the commit that took the landing out again
     */
    public record Entry(
            Instant at, String commit, Order order, List<History.Run> runs, Repository.@Nullable Commit revert) {
        /** The order's state, or {@code reverted}. */
        public String outcome() {
            return revert == null ? order.state() : "reverted";
        }

        public boolean landed() {
            return order.hasLanded();
        }
    }

    /**
     * The commit that landed an order, and the work that it brought: all that differs from {@code before} to {@code
     * after}. That is the commit's own change, be it a merge or a squash, unless it names a {@link
     * PullMerge} or a rebase has taken the landing apart.
     * Where a person has then rearranged the order's commits, they can't be told, and the change holds no code.
     */
    public record Landing(Repository.Commit commit, String before, String after) {}

    /** Oldest first. */
    public List<Entry> since(Instant earliest) {
        List<Repository.Commit> commits = new ArrayList<>(repository.tip(branch).stream()
                .flatMap(repository::firstParents)
                .takeWhile(commit -> !commit.time().isBefore(earliest))
                .filter(commit -> orderOf(commit).isPresent())
                .toList());
        Collections.reverse(commits);
        List<Reverts.Revert> reverts = commits.isEmpty()
                ? List.of()
                : new Reverts(repository, layout)
                        .among(repository
                                .firstParents(repository.requireTip(branch))
                                .takeWhile(commit ->
                                        !commit.id().equals(commits.get(0).id())));
        Set<String> counted = new HashSet<>();
        List<Entry> entries = new ArrayList<>();
        for (Repository.Commit commit : commits) {
            orderOf(commit)
                    .flatMap(id -> layout.recorded(repository.tree(commit.id()), id))
                    // A landing that was picked twice counts once, and a trailer alone lands nothing.
                    .filter(order -> order.ending() != null
                            && (!order.hasLanded()
                                    || counted.add(order.id() + " "
                                            + order.assignment().created())))
                    .ifPresent(order -> entries.add(new Entry(
                            commit.authored(),
                            commit.id(),
                            order,
                            order.history().runs().stream()
                                    .filter(run -> counted.add(run.session()))
                                    .toList(),
                            reverts.stream()
                                    .filter(revert -> revert.order().sameAs(order) && order.hasLanded())
                                    .map(Reverts.Revert::commit)
                                    .findFirst()
                                    .orElse(null))));
        }
        return entries;
    }

    /** How the order last ended that a person means by this name: its own id, or else its todo's number. */
    public Optional<Entry> named(String name, boolean landedOnly) {
        String todo = OrderBrief.todoIn(name);
        Predicate<Order> ended = order -> landedOnly ? order.hasLanded() : order.ending() != null;
        Predicate<Order> ofTodo = order -> order.assignment().todo() != null
                && order.assignment().todo().id().equals(todo);
        return repository
                .tip(branch)
                .flatMap(tip -> latest(tip, name::equals, ended).or(() -> latest(tip, id -> true, ofTodo.and(ended))));
    }

    /** How the latest work on this very todo ended, whatever its order's id. */
    public Optional<Entry> ofTodo(OrderedTodo todo, boolean landedOnly) {
        Predicate<Order> wanted = order -> (landedOnly ? order.hasLanded() : order.ending() != null)
                && !order.assignment().writesPlan()
                && OrderedTodo.of(order).filter(todo::sameAs).isPresent();
        return repository.tip(branch).flatMap(tip -> latest(tip, id -> true, wanted));
    }

    private Optional<Entry> latest(String tip, Predicate<String> id, Predicate<Order> wanted) {
        return repository
                .firstParents(tip)
                .flatMap(commit -> orderOf(commit)
                        .filter(id)
                        .flatMap(found -> layout.recorded(repository.tree(commit.id()), found))
                        .filter(wanted)
                        .map(order -> new Entry(
                                commit.authored(),
                                commit.id(),
                                order,
                                order.history().runs(),
                                new Reverts(repository, layout)
                                        .of(order, commit.id(), tip)
                                        .map(Reverts.Revert::commit)
                                        .orElse(null)))
                        .stream())
                .findFirst();
    }

    /** The latest landing of the order with this id. */
    public Optional<Landing> landing(String order) {
        return repository.tip(branch).stream()
                .flatMap(repository::firstParents)
                .filter(commit -> lands(commit, order))
                .findFirst()
                .map(commit -> commit.trailer(OrderBranchHistory.REBASED)
                        .filter(count -> count.matches("\\d{1,9}"))
                        .flatMap(count -> rebased(commit, order, Integer.parseInt(count)))
                        .or(() -> PullMerge.of(commit).map(merge -> new Landing(commit, merge.before(), merge.after())))
                        .orElseGet(() -> new Landing(commit, commit.parents().get(0), commit.id())));
    }

    private static boolean lands(Repository.Commit commit, String order) {
        return !commit.parents().isEmpty()
                && commit.trailer(OrderBranchHistory.TRAILER).equals(Optional.of(order));
    }

    /** The work is in so many commits from the one with which its branch set out, or in a merge that was made anew. */
    private Optional<Landing> rebased(Repository.Commit restoring, String order, int count) {
        List<String> later = new ArrayList<>();
        for (Repository.Commit commit :
                (Iterable<Repository.Commit>) repository.firstParents(restoring.id())::iterator) {
            later.add(commit.id());
            if (commit.parents().size() > 1 && lands(commit, order)) {
                return Optional.of(new Landing(restoring, commit.parents().get(0), commit.id()));
            }
            if (count > 0
                    && count < later.size()
                    && BranchBase.setsOut(commit, order)
                    && !commit.parents().isEmpty()) {
                return Optional.of(new Landing(restoring, commit.parents().get(0), later.get(later.size() - count)));
            }
        }
        return Optional.empty();
    }

    private static Optional<String> orderOf(Repository.Commit commit) {
        Matcher closing = CLOSING.matcher(commit.message());
        return closing.lookingAt() ? Optional.of(closing.group(1)) : OrderBranchHistory.landedBy(commit);
    }
}
