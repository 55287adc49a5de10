package dev.noodle.trackers.pulls;

import static java.util.Objects.requireNonNullElse;

import dev.noodle.config.Config;
import dev.noodle.config.Mode;
import dev.noodle.files.BadInput;
import dev.noodle.landing.Lander;
import dev.noodle.landing.RemoteRepository;
import dev.noodle.orders.BranchContents;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.PullState;
import dev.noodle.orders.TransitionFacts;
import dev.noodle.trackers.PullRequests;
import dev.noodle.trackers.mirror.MirrorHost;
import dev.noodle.trackers.mirror.TrackerConnection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Pushes finished orders, opens their pull requests, and follows each until it is merged, closed or sent back. The
 * calls of {@link Lander} come from the loop, and all others from the mirror's thread.
 */
public final class PullLander implements Lander {
    /** How the reason of an order begins while people are to review its pull request. */
    public static final String AWAITS_REVIEW = "Its pull request waits for review: ";

    private final MirrorHost host;
    private final TrackerConnection connection;
    private final RemoteRepository upstream;
    private final OrderPulls pulls;
    private final Lander local;
    private final Listener listener;
    private final Turns turns;
    private final Runnable wake;
    private final List<Entry> entries = new CopyOnWriteArrayList<>();

    /** Runs work in an order's worktree when nothing else is at work there, and waits for it. */
    public interface Turns {
        RemoteRepository.Next take(String order, Supplier<RemoteRepository.Next> work);
    }

    /** An order that waits here. Whoever takes it out of the list gives its last answer. */
    private static final class Entry {
        final Order order;
        boolean tried;
        boolean published;
        boolean landing;
        boolean withdrawn;
        String trouble = "";

        /** The host forgets it for a moment whenever the base moves. */
        PullRequests.Readiness readiness = PullRequests.Readiness.UNKNOWN;

        Entry(Order order) {
            this.order = order;
        }
    }

    /** {@code local} takes what needs no pull request, and {@code wake} asks for a {@link #sync}. */
    public PullLander(
            MirrorHost host,
            TrackerConnection connection,
            RemoteRepository upstream,
            Lander local,
            Listener listener,
            Turns turns,
            Runnable wake) {
        this.host = host;
        this.connection = connection;
        this.upstream = upstream;
        pulls = new OrderPulls(host, connection, upstream);
        this.local = local;
        this.listener = listener;
        this.turns = turns;
        this.wake = wake;
    }

    @Override
    public void submit(Order order) {
        Config config = host.config();
        if (order.step() == Order.Step.CLOSING) {
            local.submit(order);
        } else if (!config.git().pullRequests()) {
            // Pull requests were turned off while one was open, so the person's accept is due after all.
            boolean unseen = order.hasOpenPull()
                    && config.mode() != Mode.AUTO
                    && !order.work().patch().equals(order.clearance().accepted());
            if (unseen) {
                send(order, new Event.Interrupted(null));
            } else {
                local.submit(order);
            }
        } else if (TransitionFacts.byPullRequest(config, order) || finishesPlan(order)) {
            entries.add(new Entry(order));
            wake.run();
        } else if (!order.assignment().writesPlan() || order.work().reach() != BranchContents.Reach.CODE) {
            local.submit(order);
        } else {
            String reason =
                    "A plan lands without a pull request, so it may change only the brain. Undo the other changes.";
            send(
                    order,
                    new Event.LandingSetback(
                            reason,
                            String.join("\n", order.work().files()),
                            order.work().base(),
                            List.of(),
                            false));
        }
    }

    private static boolean finishesPlan(Order order) {
        OrderBrief.PlanRef plan = order.assignment().plan();
        return plan != null && plan.last() && !order.assignment().writesPlan();
    }

    /** Work in the brain alone needs a pull request only for the ticks in its plan's source. Says whether it needs none. */
    private boolean landsLocally(Entry entry) {
        if (TransitionFacts.byPullRequest(host.config(), entry.order)
                || !finishesPlan(entry.order)
                || upstream.ticksBase(entry.order)) {
            return false;
        }
        synchronized (this) {
            if (entries.remove(entry)) {
                send(entry.order, new Event.Unobstructed());
                local.submit(entry.order);
            }
        }
        return true;
    }

    /** Answers at once, even while the mirror's thread waits for the network. */
    @Override
    public synchronized void withdraw(String order) {
        local.withdraw(order);
        for (Entry entry : entries) {
            if (entry.order.id().equals(order)) {
                entry.withdrawn = true;
                if (!entry.landing) {
                    answer(entry, new Event.Interrupted(null));
                }
            }
        }
    }

    @Override
    public void nudge() {
        local.nudge();
    }

    @Override
    public void stop() {
        synchronized (this) {
            entries.clear();
        }
        local.stop();
    }

    /** Looks after the orders that are new here or, if {@code full}, after all. Returns the warnings. */
    public List<String> sync(boolean full) {
        List<String> warnings = new ArrayList<>();
        boolean watching = full && host.config().git().pullRequests();
        if (watching) {
            attempt(() -> {
                        upstream.fetchTarget();
                        upstream.followBase().ifPresent(warnings::add);
                    })
                    .ifPresent(warnings::add);
        }
        for (Entry entry : entries) {
            if (full || !entry.tried) {
                entry.tried = true;
                attempt(() -> follow(entry))
                        .ifPresent(why -> obstruct(
                                entry,
                                (entry.published
                                                ? "Its pull request could not be read. "
                                                : "It could not be pushed for review. ")
                                        + why + cure(why) + " This is tried again."));
            }
        }
        for (Order order : host.orders()) {
            if (watching && order.step() == Order.Step.CLOSED && order.hasOpenPull() && !host.takenOver(order)) {
                attempt(() -> watch(order))
                        .ifPresent(why -> warnings.add("The pull request of " + order.id() + ": " + why));
            }
        }
        if (watching) {
            attempt(() -> warnings.addAll(connection.host().warnings()));
        }
        return warnings;
    }

    /** Whether the order has a pull request that is merged, so that it will land. */
    public boolean merged(Order order) {
        return host.config().git().pullRequests()
                && (order.ending() == null ? order.begun() : order.hasOpenPull())
                && pulls.find(order)
                        .filter(pull -> pull.state() == PullRequests.State.MERGED)
                        .isPresent();
    }

    private Optional<String> attempt(Runnable step) {
        try {
            step.run();
            return Optional.empty();
        } catch (RuntimeException e) {
            return Optional.of(host.project().diagnostics().record(e));
        }
    }

    /** What to do about a push that GitHub refuses because it changes a workflow. */
    private static String cure(String failure) {
        return failure.contains("to create or update workflow")
                ? " The credentials that git pushes with need the scope workflow, or the permission \"Workflows: read and write\"."
                : "";
    }

    private static Event.PullSeen seen(PullRequests.PullRequest pull) {
        return new Event.PullSeen(new PullState(pull.number(), pull.state() != PullRequests.State.CLOSED), pull.url());
    }

    private void follow(Entry entry) {
        if (!entry.published && landsLocally(entry)) {
            return;
        }
        Order order = entry.order;
        // A closing that the order had heard of before it was taken up again calls for a new pull request.
        Optional<PullRequests.PullRequest> found = pulls.find(order)
                .filter(pull -> entry.published
                        || pull.state() != PullRequests.State.CLOSED
                        || !seen(pull).pull().equals(order.pull()));
        PullRequests.State state = found.map(PullRequests.PullRequest::state).orElse(PullRequests.State.OPEN);
        if (state == PullRequests.State.MERGED) {
            land(entry, found.orElseThrow());
        } else if (state == PullRequests.State.CLOSED) {
            answer(
                    entry,
                    new Event.Cancel(
                            "Its pull request was closed without a merge: "
                                    + found.orElseThrow().url(),
                            true),
                    seen(found.orElseThrow()),
                    new Event.Interrupted(null));
        } else if (entry.published && found.isPresent()) {
            review(entry, found.get());
        } else {
            publish(entry, found).ifPresent(pull -> review(entry, pull));
        }
    }

    private Optional<PullRequests.PullRequest> publish(Entry entry, Optional<PullRequests.PullRequest> open) {
        Order order = entry.order;
        String branch = upstream.branch(order);
        upstream.fetchTarget();
        Optional<String> head = upstream.head(order);
        Optional<String> foreign = head.filter(commit -> upstream.isOfNamesake(commit, order));
        if (foreign.isPresent()
                && pulls.client()
                        .find(branch)
                        .filter(old -> old.state() == PullRequests.State.MERGED
                                && old.headSha().equals(foreign.get()))
                        .isEmpty()) {
            obstruct(
                    entry,
                    "The remote's branch " + branch
                            + " holds other work, which was not merged. Rename or delete it there.");
            return Optional.empty();
        }
        RemoteRepository.Next next =
                inTurn(entry, () -> upstream.prepare(order, foreign.isPresent() ? null : head.orElse(null)));
        if (next instanceof RemoteRepository.Tell || !entries.contains(entry)) {
            return Optional.empty();
        }
        if (next instanceof RemoteRepository.Push push) {
            upstream.push(order, push.commit(), foreign.orElse(null));
        }
        PullRequests.PullRequest pull = pulls.describe(order, open);
        PullState state = new PullState(pull.number(), true);
        // Before the order hears of it, so that a crash can't lose the request, and a restart does not repeat it.
        if (pulls.options().requestReview() && !state.equals(order.pull())) {
            // A refusal leaves the pull request as good as it was, so it is only shown.
            attempt(() -> pulls.requestReview(order, pull))
                    .ifPresent(why -> entry.trouble = "\nNo review could be requested. " + why);
        }
        host.tell(order.id(), new Event.PullSeen(state, pull.url()));
        new PullReviews(pulls.client(), connection.host().trust(), order, pull).reply();
        entry.published = true;
        return Optional.of(pull);
    }

    private void review(Entry entry, PullRequests.PullRequest pull) {
        Order order = entry.order;
        OpenPull open = new OpenPull(
                pulls.client(), connection.host().trust(), pulls.options(), upstream.baseTip(), order, pull);
        Optional<Event.ReviewSetback> setback = open.setback();
        // Just after a push, the pull request may still show the commit before it.
        if (setback.isPresent() && upstream.head(order).orElse(pull.headSha()).equals(pull.headSha())) {
            answer(entry, setback.get());
            open.respond(setback.get().objections());
            return;
        }
        open.respond(List.of());
        if (open.needsBase() && inTurn(entry, () -> upstream.catchUp(order)) instanceof RemoteRepository.Tell) {
            return;
        }
        if (setback.isEmpty() && open.approvedAndGreen(commit -> upstream.patch(order, commit))) {
            RemoteRepository.Next next = inTurn(entry, () -> upstream.confirm(order, pull.headSha()));
            if (next instanceof RemoteRepository.Tell) {
                return;
            }
            // If the remote lacks something, the next sync pushes it.
            entry.published = next instanceof RemoteRepository.UpToDate;
            if (entry.published && entries.contains(entry)) {
                open.merge();
                PullRequests.PullRequest after = pulls.client().get(pull.number());
                if (after.state() == PullRequests.State.MERGED) {
                    land(entry, after);
                    return;
                }
            }
        }
        entry.readiness = pull.readiness() == PullRequests.Readiness.UNKNOWN ? entry.readiness : pull.readiness();
        obstruct(entry, AWAITS_REVIEW + pull.url() + open.notes(entry.readiness) + entry.trouble);
    }

    /** An order that was withdrawn meanwhile may have a session in its worktree, so the check is part of the turn. */
    private RemoteRepository.Next inTurn(Entry entry, Supplier<RemoteRepository.Next> work) {
        RemoteRepository.Next next = turns.take(
                entry.order.id(), () -> entries.contains(entry) ? work.get() : new RemoteRepository.UpToDate());
        if (next instanceof RemoteRepository.Tell tell) {
            if (tell.event() instanceof Event.Obstructed obstructed) {
                obstruct(entry, obstructed.reason());
            } else {
                answer(entry, tell.event());
            }
        }
        return next;
    }

    private void land(Entry entry, PullRequests.PullRequest pull) {
        upstream.fetchTarget();
        synchronized (this) {
            entry.landing = entries.contains(entry);
        }
        try {
            if (entry.landing) {
                bringIn(entry.order, pull)
                        .ifPresentOrElse(
                                why -> obstruct(
                                        entry,
                                        "Its pull request is merged, and has yet to reach your checkout. " + why),
                                () -> entries.remove(entry));
            }
        } finally {
            synchronized (this) {
                entry.landing = false;
                if (entry.withdrawn) {
                    answer(entry, new Event.Interrupted(null));
                }
            }
        }
    }

    private Optional<String> bringIn(Order order, PullRequests.PullRequest pull) {
        return upstream.land(order, pull.headSha(), requireNonNullElse(pull.mergeSha(), pull.headSha()), listener);
    }

    /** People may finish and merge a pull request whose order has failed or was cancelled. */
    private void watch(Order order) {
        pulls.find(order).ifPresent(pull -> {
            if (pull.state() == PullRequests.State.MERGED) {
                upstream.fetchTarget();
                bringIn(order, pull).ifPresent(why -> {
                    throw new BadInput("It is merged, and has yet to reach your checkout. " + why);
                });
            } else if (pull.state() == PullRequests.State.CLOSED) {
                host.tell(order.id(), seen(pull));
            } else {
                pulls.sayStopped(order, pull);
            }
        });
    }

    private synchronized void obstruct(Entry entry, String reason) {
        if (entries.contains(entry)) {
            send(entry.order, new Event.Obstructed(reason));
        }
    }

    private synchronized void answer(Entry entry, Event... events) {
        if (entries.remove(entry)) {
            send(entry.order, events);
        }
    }

    private void send(Order order, Event... events) {
        listener.answered(
                Stream.of(events)
                        .map(event -> new Lander.Answer(order.id(), event))
                        .toList(),
                false);
    }
}
