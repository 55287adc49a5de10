package dev.noodle.landing;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.git.Worktree;
import dev.noodle.orders.Event;
import dev.noodle.orders.History;
import dev.noodle.orders.Policy;
import dev.noodle.orders.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One try at landing some orders: stacks them on the target, gates the top, and moves the checkout there. */
final class Batches {
    private static final String WORKTREE = ".landing";

    private final Site site;
    private final Checkout checkout;
    private final Lander.Listener listener;
    /** The seal of the merged tree that last passed, so that a rebuild over hand edits needs no second run. */
    private String passed = "";

    /** An order on top of those before it. {@code code} is null if it changes nothing that gates look at. */
    private record Layer(
            Ticket ticket,
            String commit,
            @Nullable String code,
            List<String> paths,
            @Nullable String newNote) {}

    Batches(Site site, Checkout checkout, Lander.Listener listener) {
        this.site = site;
        this.checkout = checkout;
        this.listener = listener;
    }

    /** Each ticket is answered, obstructed, or left for the next try. */
    void land(List<Ticket> batch) {
        try {
            boolean again = true;
            while (again) {
                List<Ticket> open = batch.stream().filter(this::stillWanted).toList();
                again = !open.isEmpty() && attempt(open);
            }
        } catch (Jobs.Cancelled e) {
            // The engine is stopping, and the next one takes these orders up again.
        } catch (RuntimeException e) {
            batch.stream()
                    .filter(ticket -> !ticket.answered)
                    .forEach(ticket -> answer(ticket, new Event.Stalled(Failures.describe(e))));
        }
    }

    private boolean stillWanted(Ticket ticket) {
        if (ticket.answered) {
            return false;
        }
        if (!ticket.closing() && LandingCommit.landedIn(site, site.tip(), ticket.order)) {
            ticket.answered = checkout.holding(() -> {
                listener.answered(List.of(new Lander.Answer(ticket.order.id(), new Event.Landed(site.tip()))), true);
                return true;
            });
        } else if (ticket.withdrawn) {
            answer(ticket, new Event.Interrupted(null));
        }
        return !ticket.answered && (ticket.inTheWay.isEmpty() || !blame(ticket, ticket.inTheWay));
    }

    /** Says whether the same orders should be tried again at once. */
    private boolean attempt(List<Ticket> open) {
        Optional<String> obstacle = checkout.commitHandEdits();
        if (obstacle.isPresent()) {
            open.forEach(ticket -> obstruct(ticket, obstacle.get()));
            return false;
        }
        String tip = site.tip();
        List<Layer> stack = new ArrayList<>();
        for (Ticket ticket : open) {
            try {
                stack(ticket, stack, tip);
            } catch (RuntimeException e) {
                answer(ticket, new Event.Stalled(Failures.describe(e)));
            }
        }
        if (stack.isEmpty()) {
            return false;
        }
        Map<String, String> gates = site.config().gates();
        Optional<Layer> ungated = stack.stream()
                .filter(layer -> layer.code() != null)
                .reduce((lower, upper) -> upper)
                .filter(top -> !gates.isEmpty()
                        && !Stream.of(passed, top.ticket().order.clearance().gated())
                                .anyMatch(Policy.seal(requireNonNull(top.code()), gates)::equals));
        return ungated.isPresent() ? gate(stack, ungated.get(), gates, tip) : advance(open, stack, tip);
    }

    private void stack(Ticket ticket, List<Layer> stack, String tip) {
        String onto = stack.isEmpty() ? tip : stack.get(stack.size() - 1).commit();
        if (ticket.closing()) {
            ClosingCommit.Built built = ClosingCommit.build(site, ticket.order, onto);
            stack.add(new Layer(
                    ticket, built.commit(), null, List.of(site.layout().protocol(ticket.order.id())), built.newNote()));
            return;
        }
        LandingCommit.Result result = new LandingCommit(site, ticket.order, onto).build(ticket.gateRuns);
        if (result instanceof LandingCommit.Built built) {
            boolean code = ticket.order.work().reach() == Work.Reach.CODE;
            stack.add(new Layer(ticket, built.commit(), code ? built.code() : null, built.paths(), null));
        } else if (result instanceof LandingCommit.Declined declined) {
            if (declined.event() instanceof Event.Obstructed obstructed) {
                obstruct(ticket, obstructed.reason());
            } else if (onto.equals(tip) || !(declined.event() instanceof Event.Bounced)) {
                answer(ticket, declined.event());
            } else {
                // It may conflict only with an order that never lands, so it waits for the real tip.
                ticket.obstructed = false;
            }
        }
    }

    private boolean gate(List<Layer> stack, Layer top, Map<String, String> gates, String tip) {
        String code = requireNonNull(top.code());
        stack.stream().map(Layer::ticket).filter(ticket -> ticket.obstructed).forEach(ticket -> {
            ticket.obstructed = false;
            listener.answered(List.of(new Lander.Answer(ticket.order.id(), new Event.Unobstructed())), false);
        });
        List<Ticket> suspects = stack.stream()
                .filter(layer -> layer.code() != null)
                .map(Layer::ticket)
                .toList();
        List<History.GateRun> ran;
        try {
            ran = runGates(gates, new Gates.Tested(top.ticket().order.id(), top.commit(), code, true));
        } catch (BadInput setupFailed) {
            if (suspects.size() > 1) {
                split(suspects);
            } else {
                answer(top.ticket(), new Event.Stalled(Failures.describe(setupFailed)));
            }
            return false;
        }
        Optional<History.GateRun> failure =
                ran.stream().filter(run -> !run.passed()).findFirst();
        if (failure.isEmpty()) {
            passed = Policy.seal(code, gates);
            suspects.forEach(ticket -> ticket.gateRuns = ran);
            return true;
        }
        if (suspects.size() == 1) {
            History.GateRun gate = failure.get();
            answer(
                    top.ticket(),
                    new Event.Bounced(
                            "The gate " + gate.name() + " failed with exit code " + gate.exitCode()
                                    + " once the work was merged with " + site.target() + ".",
                            "$ " + gate.command() + "\n" + gate.output(),
                            tip,
                            List.of(),
                            ran));
        } else {
            split(suspects);
        }
        return false;
    }

    private void split(List<Ticket> suspects) {
        land(suspects.subList(0, suspects.size() / 2));
        land(suspects.subList(suspects.size() / 2, suspects.size()));
    }

    private List<History.GateRun> runGates(Map<String, String> gates, Gates.Tested tested) {
        site.worktrees().find(WORKTREE).ifPresent(site.worktrees()::remove);
        Worktree worktree = site.worktrees().create(WORKTREE, null, tested.commit());
        try {

            Furnishing.furnish(site, worktree);
            return Gates.run(site, worktree, gates, tested);
        } finally {

            site.worktrees().recycle(worktree, null, tested.commit());
        }
    }

    private boolean advance(List<Ticket> open, List<Layer> stack, String tip) {
        FastForward.Outcome outcome = checkout.holding(() -> move(stack, tip));
        if (outcome instanceof FastForward.Refused refused) {
            boolean blamed = false;
            for (Layer layer : stack) {
                blamed |= blame(layer.ticket(), layer.paths());
            }
            if (!blamed) {
                // Also those that only wait for the stack to land, or they would be tried again without a pause.
                open.stream()
                        .filter(ticket -> !ticket.answered
                                && (!ticket.obstructed || stack.stream().anyMatch(layer -> layer.ticket() == ticket)))
                        .forEach(ticket -> obstruct(ticket, refused.reason()));
            }
            return blamed;
        }
        return outcome instanceof FastForward.Moved;
    }

    private FastForward.Outcome move(List<Layer> stack, String tip) {
        if (stack.stream().anyMatch(layer -> layer.ticket().withdrawn)) {
            return new FastForward.Moved();
        }
        String top = stack.get(stack.size() - 1).commit();
        FastForward.Outcome outcome = top.equals(tip) ? new FastForward.Advanced() : checkout.advance(tip, top);
        if (outcome instanceof FastForward.Advanced) {
            stack.forEach(layer -> layer.ticket().answered = true);
            listener.answered(
                    stack.stream()
                            .map(layer -> new Lander.Answer(
                                    layer.ticket().order.id(),
                                    layer.ticket().closing() ? new Event.Finished() : new Event.Landed(layer.commit()),
                                    layer.newNote()))
                            .toList(),
                    true);
        }
        return outcome;
    }

    /** Obstructs the ticket if the person has uncommitted changes at any of these paths. Those in the brain get committed. */
    private boolean blame(Ticket ticket, List<String> paths) {
        ticket.inTheWay = checkout.inTheWay(paths).stream().limit(20).toList();
        if (ticket.inTheWay.isEmpty()
                || (ticket.inTheWay.stream()
                                .allMatch(path -> Layout.under(site.layout().brain(), path))
                        && checkout.commitHandEdits().isEmpty()
                        && checkout.inTheWay(paths).isEmpty())) {
            ticket.inTheWay = List.of();
            return false;
        }
        obstruct(
                ticket,
                "Landing would overwrite your uncommitted "
                        + ticket.inTheWay.stream()
                                .map(site.layout()::fromProject)
                                .collect(joining(", ")) + ". It lands by itself once you commit, move or undo that.");
        return true;
    }

    private void obstruct(Ticket ticket, String reason) {
        ticket.obstructed = true;
        listener.answered(List.of(new Lander.Answer(ticket.order.id(), new Event.Obstructed(reason))), false);
    }

    private void answer(Ticket ticket, Event event) {
        ticket.answered = true;
        listener.answered(List.of(new Lander.Answer(ticket.order.id(), event)), false);
    }
}
