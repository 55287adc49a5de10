package dev.noodle.repo;

import static java.util.stream.Collectors.joining;

import dev.noodle.orders.OrderBrief;
import java.time.LocalDate;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The original commits of squashed landings, each order's on a ref for 30 days. The target's history lacks them, so the
 * ref is also what tells clean-up that a branch has landed. It is therefore written before the target moves.
 */
public final class SquashedCommits {
    private static final String REFS = "refs/noodle/squashed/";
    private static final int DAYS = 30;
    private static final Pattern NAME = Pattern.compile("[^/]+/(\\d{4}-\\d\\d-\\d\\d)\\.\\d+");

    private SquashedCommits() {}

    /** {@code tips} are those of the branches that are about to land. */
    public static void keep(ProjectRepo repo, Map<OrderBrief, String> tips) {
        update(
                repo,
                tips.entrySet().stream()
                        .map(tip -> "update " + REFS + tip.getKey().id() + "/" + LocalDate.now(repo.clock())
                                + suffix(tip.getKey()) + " " + tip.getValue()));
    }

    /** Whether this tip has landed whole, in a squash. {@code name} is that of its order's worktree, or a stage's. */
    public static boolean landed(ProjectRepo repo, String name, String tip) {
        String order = name.split("\\.", 2)[0];
        Map<String, String> kept = repo.repository().refs(REFS + order + "/");
        // The ref of a landing that never went through proves nothing.
        return !kept.isEmpty()
                && repo.layout()
                        .landed(repo.repository().tree(repo.tip()), order)
                        .filter(recorded -> kept.entrySet().stream()
                                .anyMatch(ref -> ref.getKey().endsWith(suffix(recorded.assignment()))
                                        && repo.branches().within(ref.getValue(), tip)))
                        .isPresent();
    }

    public static void expire(ProjectRepo repo) {
        String oldest = LocalDate.now(repo.clock()).minusDays(DAYS).toString();
        update(
                repo,
                repo.repository().refs(REFS).keySet().stream()
                        .map(NAME::matcher)
                        .filter(name -> name.matches() && name.group(1).compareTo(oldest) < 0)
                        .map(name -> "delete " + REFS + name.group()));
    }

    /** A todo that is reopened has a second order of the same id. */
    private static String suffix(OrderBrief assignment) {
        return "." + assignment.created().getEpochSecond();
    }

    private static void update(ProjectRepo repo, Stream<String> commands) {
        String input = commands.map(command -> command + "\n").collect(joining());
        if (!input.isEmpty()) {
            repo.repository().git().withoutHooks().feed(input, "update-ref", "--stdin");
        }
    }
}
