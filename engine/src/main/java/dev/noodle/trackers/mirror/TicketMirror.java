package dev.noodle.trackers.mirror;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.noodle.brain.plans.Plans;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.TrackerConfig;
import dev.noodle.files.Backoff;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.files.Plurals;
import dev.noodle.orders.Order;
import dev.noodle.trackers.Ticket;
import dev.noodle.trackers.Tracker;
import dev.noodle.trackers.TrackerFailure;
import dev.noodle.trackers.http.RequestBudget;
import dev.noodle.trackers.mirror.VisitLog.Visit;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which tickets to visit. Reading one takes several requests, so a pass takes those that have changed on either
 * side, as fast as the rate limit allows. With requests to spare, it then looks at those that are being worked on, and
 * at a few of the others in turn. What it remembers only saves requests.
 */
public final class TicketMirror implements Poller.Pass {
    private static final int IN_TURN = 10;
    private static final int OUTAGE = 3;
    private static final int MOST_NAMED = 10;

    /** While no requests are spare, a shorter interval is stretched to this. */
    private static final Duration THRIFTY = Duration.ofMinutes(1);

    private final MirrorHost host;
    private final TrackerConnection connection;
    private final Predicate<Order> merged;
    private Map<String, Ticket.Listed> queue = Map.of();
    private Instant listedAt = Instant.EPOCH;
    private final Set<String> visited = ConcurrentHashMap.newKeySet();
    private volatile @Nullable TicketIndex index;
    private @Nullable Tracker client;
    private @Nullable TicketSync sync;
    private @Nullable VisitLog log;
    private boolean reachable;
    private boolean everyTicketsTurn;
    private long passes;
    private int unanswered;

    /**
     * A ticket as this pass finds it.
     *
     * @param listed changes when the listing has news of it
     * @param local changes when the work on it has moved on here
     */
    private record Candidate(String key, String listed, String local, boolean active) {}

    /** {@code merged} asks whether an order's pull request has been merged. */
    public TicketMirror(MirrorHost host, TrackerConnection connection, Predicate<Order> merged) {
        this.host = host;
        this.connection = connection;
        this.merged = merged;
    }

    @Override
    public List<String> run(boolean full) {
        TrackerConfig config = host.config().tracker();
        if (config == null || !config.mirror() || !(full || reachable)) {
            return List.of();
        }
        reachable = false;
        Tracker tracker = connection.tracker();
        if (!tracker.equals(client)) {
            log = new VisitLog(
                    host.project().runtime("tracker").resolve("visits.json"),
                    Json.object().put("user", tracker.me().id()).set("settings", JsonRecords.tree(config)));
            sync = new TicketSync(host, tracker, merged);
            client = tracker;
            index = TicketIndex.of(tracker);
            listedAt = Instant.EPOCH;
            everyTicketsTurn = true;
        }
        boolean lists = full
                && (connection.budget().hasSpare()
                        || Duration.between(listedAt, host.clock().instant())
                                        .abs()
                                        .compareTo(THRIFTY)
                                >= 0);
        if (lists) {
            requireRoom("The queue waits to be listed");
            Map<String, Ticket.Listed> listed = new LinkedHashMap<>();
            tracker.queue()
                    .forEach(ticket -> listed.put(
                            ticket.key(),
                            config.options().priority()
                                    ? ticket
                                    : new Ticket.Listed(ticket.key(), ticket.updated(), 0)));
            queue = listed;
            listedAt = host.clock().instant();
            passes++;
        }
        try {
            visitAll(candidates(tracker), lists);
        } finally {
            log().save();
        }
        reachable = true;
        return warnings();
    }

    /** Whether this run has read the ticket since it was last left to a teammate. Any thread may ask. */
    public boolean hasRead(String ticket) {
        TicketIndex known = index;
        return known != null && visited.contains(known.key().apply(ticket));
    }

    private VisitLog log() {
        return requireNonNull(log);
    }

    private void requireRoom(String what) {
        connection.budget().pause().ifPresent(pause -> {
            throw new TrackerFailure(
                    TrackerFailure.Kind.POSTPONED,
                    what + ", so that half of the tracker's rate limit is left for others.",
                    pause);
        });
    }

    /** Those that are done come first, since closing them may unblock others. New ones come last, the most urgent first. */
    private Map<String, Candidate> candidates(Tracker tracker) {
        Plans plans = host.plans();
        List<Order> orders = host.orders();
        Map<String, Todo> todos = TicketIndex.of(tracker).all(host.backlog());
        Map<String, Candidate> all = new LinkedHashMap<>();
        todos.entrySet().stream()
                .filter(entry -> queue.containsKey(entry.getKey()) || !settled(entry.getKey()))
                .map(entry -> Map.entry(entry.getKey(), TicketProgress.of(entry.getValue(), plans, orders)))
                .sorted(Comparator.comparing(entry ->
                        entry.getValue().todo().done() ? 0 : entry.getValue().active() ? 1 : 2))
                .forEach(entry -> all.put(
                        entry.getKey(),
                        new Candidate(
                                entry.getKey(),
                                listed(
                                        entry.getKey(),
                                        finishedBlockers(entry.getValue().todo(), todos)),
                                entry.getValue().fingerprint(),
                                entry.getValue().active())));
        queue.values().stream()
                .sorted(Comparator.comparing(ticket -> -ticket.priority()))
                .forEach(ticket -> all.putIfAbsent(
                        ticket.key(), new Candidate(ticket.key(), listed(ticket.key(), List.of()), "", false)));
        all.keySet().removeIf(key -> host.leftToTeam(key) && !workedHere(todos.get(key), orders));
        log().retain(all.keySet());
        visited.retainAll(all.keySet());
        return all;
    }

    private static boolean workedHere(@Nullable Todo todo, List<Order> orders) {
        return todo != null
                && orders.stream()
                        .anyMatch(order ->
                                order.ending() == null && order.begun() && TicketProgress.isAbout(order, todo));
    }

    private String listed(String key, List<String> finishedBlockers) {
        return Optional.ofNullable(queue.get(key))
                        .map(ticket -> ticket.updated() + " " + ticket.priority())
                        .orElse("")
                + finishedBlockers;
    }

    /** A blocker's closing leaves the time of the ticket that it blocked. */
    private static List<String> finishedBlockers(Todo todo, Map<String, Todo> todos) {
        return todo.marker(Todo.WAITS).stream()
                .flatMap(why -> Stream.of(why.split("[_,]")))
                .filter(key -> todos.containsKey(key) && todos.get(key).done())
                .toList();
    }

    private boolean settled(String key) {
        TicketLedger ledger = new TicketLedger(host, key);
        return ledger.has(TicketLedger.CLOSED) && !ledger.has(TicketSync.LABELLED) && !QuestionOrders.pending(ledger);
    }

    private void visitAll(Map<String, Candidate> candidates, boolean listed) {
        unanswered = 0;
        List<Candidate> news =
                candidates.values().stream().filter(this::hasNews).toList();
        List<Candidate> routine = listed ? routine(candidates) : List.of();
        for (int i = 0; i < news.size(); i++) {
            requireRoom(Plurals.of(news.size() - i, "ticket") + " must wait to be read");
            visit(news.get(i), listed);
        }
        // One is looked at in any case, or a token that others keep busy would never bring a thumbs-up.
        RequestBudget budget = connection.budget();
        for (int i = 0; i < routine.size() && (i == 0 ? budget.pause().isEmpty() : budget.hasSpare()); i++) {
            visit(routine.get(i), true);
        }
        everyTicketsTurn &= !listed;
    }

    /** Those without news that are worth a look, the longest unseen first. After a start, that is all of them. */
    private List<Candidate> routine(Map<String, Candidate> candidates) {
        List<Candidate> quiet = log().all().entrySet().stream()
                .filter(entry -> entry.getValue().failures() == 0)
                .map(entry -> requireNonNull(candidates.get(entry.getKey())))
                .filter(ticket -> !hasNews(ticket))
                .toList();
        return IntStream.range(0, quiet.size())
                .filter(i -> everyTicketsTurn || i < IN_TURN || quiet.get(i).active())
                .mapToObj(quiet::get)
                .toList();
    }

    /** A ticket that keeps failing is also tried after 1, 2, 4 and at most 32 passes. */
    private boolean hasNews(Candidate ticket) {
        Visit last = log().all().get(ticket.key());
        if (last == null
                || !last.listed().equals(ticket.listed())
                || !last.result().shown().equals(ticket.local())) {
            return true;
        }
        return last.failures() > 0
                ? passes - last.pass() >= Backoff.steps(last.failures(), 32)
                : last.result().expecting();
    }

    private void visit(Candidate ticket, boolean listed) {
        String key = ticket.key();
        try {
            log().add(
                            key,
                            new Visit(
                                    ticket.listed(),
                                    requireNonNull(sync).run(key, Optional.ofNullable(queue.get(key)), listed),
                                    passes,
                                    0));
            visited.add(key);
            unanswered = 0;
        } catch (TrackerFailure | BadInput | UncheckedIOException e) {
            if (e instanceof TrackerFailure failure && failure.stopsAll()) {
                throw e;
            }
            int failures = Optional.ofNullable(log().all().get(key))
                            .map(Visit::failures)
                            .orElse(0)
                    + 1;
            TicketSync.Result failed =
                    new TicketSync.Result(ticket.local(), false, false, Optional.of(Failures.describe(e)));
            log().add(key, new Visit(ticket.listed(), failed, passes, failures));
            if (e instanceof TrackerFailure failure && failure.passing() && ++unanswered == OUTAGE) {
                throw e;
            }
        }
    }

    private List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        log().all()
                .forEach((key, last) ->
                        last.result().warning().ifPresent(text -> warnings.add("Ticket " + key + ": " + text)));
        List<String> untrusted = log().all().entrySet().stream()
                .filter(entry -> entry.getValue().result().untrusted())
                .map(Map.Entry::getKey)
                .toList();
        if (!untrusted.isEmpty()) {
            warnings.add("These tickets are left alone, because no allowed user has vouched for their text: "
                    + untrusted.stream().limit(MOST_NAMED).collect(joining(", "))
                    + (untrusted.size() > MOST_NAMED ? " and " + (untrusted.size() - MOST_NAMED) + " more" : "")
                    + ". Give one a thumbs-up, or say what to do in a comment that starts with \"noodle:\".");
        }
        return warnings;
    }
}
