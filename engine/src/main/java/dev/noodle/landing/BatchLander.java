package dev.noodle.landing;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.noodle.checkout.Checkout;
import dev.noodle.checkout.FastForward;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.git.Worktree;
import dev.noodle.orders.Event;
import dev.noodle.orders.History;
import dev.noodle.orders.Policy;
import dev.noodle.orders.Work;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.RepoPaths;
import dev.noodle.repo.WorktreeShell;
import dev.noodle.workspace.Gates;
import dev.noodle.workspace.WorktreeSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One try at landing some orders: stacks them on the target, gates the top, and moves the checkout there. */
final class BatchLander {
    private static final String WORKTREE = ".landing";

    private final ProjectRepo repo;
    private final Checkout checkout;
    private final Lander.Listener listener;
    /** The gate fingerprint of the merged tree that last passed, so that a rebuild over hand edits needs no second run. */
    private String passed = "";

    /** An order on top of those before it. {@code code} is null if it changes nothing that gates look at. */
    private record Layer(
            QueueEntry ticket,
            String commit,
            @Nullable String code,
            List<String> paths,
            @Nullable String newNote) {}

    BatchLander(ProjectRepo repo, Checkout checkout, Lander.Listener listener) {
        this.repo = repo;
        this.checkout = checkout;
        this.listener = listener;
    }

    /** Each ticket is answered, obstructed, or left for the next try. */
    void land(List<QueueEntry> batch) {
        try {
            boolean again = true;
            while (again) {
                List<QueueEntry> open = batch.stream().filter(this::stillWanted).toList();
                again = !open.isEmpty() && attempt(open);
            }
        } catch (WorktreeShell.Cancelled e) {
            // The engine is stopping, and the next one takes these orders up again.
        } catch (RuntimeException e) {
            batch.stream()
                    .filter(ticket -> !ticket.answered)
                    .forEach(ticket -> answer(ticket, new Event.Stalled(Failures.describe(e))));
        }
    }

    private boolean stillWanted(QueueEntry ticket) {
        if (ticket.answered) {
            return false;
        }
        if (!ticket.closing() && LandingCommit.landedIn(repo, repo.tip(), ticket.order)) {
            ticket.answered = checkout.locked(() -> {
                listener.answered(List.of(new Lander.Answer(ticket.order.id(), new Event.Landed(repo.tip()))), true);
                return true;
            });
        } else if (ticket.withdrawn) {
            answer(ticket, new Event.Interrupted(null));
        }
        return !ticket.answered && (ticket.inTheWay.isEmpty() || !blame(ticket, ticket.inTheWay));
    }

    /** Says whether the same orders should be tried again at once. */
    private boolean attempt(List<QueueEntry> open) {
        Optional<String> obstacle = checkout.commitHandEdits();
        if (obstacle.isPresent()) {
            open.forEach(ticket -> obstruct(ticket, obstacle.get()));
            return false;
        }
        String tip = repo.tip();
        List<Layer> stack = new ArrayList<>();
        for (QueueEntry ticket : open) {
            try {
                stack(ticket, stack, tip);
            } catch (RuntimeException e) {
                answer(ticket, new Event.Stalled(Failures.describe(e)));
            }
        }
        if (stack.isEmpty()) {
            return false;
        }
        Map<String, String> gates = repo.config().gates();
        Optional<Layer> ungated = stack.stream()
                .filter(layer -> layer.code() != null)
                .reduce((lower, upper) -> upper)
                .filter(top -> !gates.isEmpty()
                        && !Stream.of(passed, top.ticket().order.clearance().gated())
                                .anyMatch(Policy.gateFingerprint(requireNonNull(top.code()), gates)::equals));
        return ungated.isPresent() ? gate(stack, ungated.get(), gates, tip) : advance(open, stack, tip);
    }

    private void stack(QueueEntry ticket, List<Layer> stack, String tip) {
        String onto = stack.isEmpty() ? tip : stack.get(stack.size() - 1).commit();
        if (ticket.closing()) {
            ClosingCommit.Built built = ClosingCommit.build(repo, ticket.order, onto);
            stack.add(new Layer(
                    ticket, built.commit(), null, List.of(repo.layout().protocol(ticket.order.id())), built.newNote()));
            return;
        }
        LandingCommit.Result result = new LandingCommit(repo, ticket.order, onto).build(ticket.gateRuns);
        if (result instanceof LandingCommit.Built built) {
            boolean code = ticket.order.work().reach() == Work.Reach.CODE;
            stack.add(new Layer(ticket, built.commit(), code ? built.code() : null, built.paths(), null));
        } else if (result instanceof LandingCommit.Declined declined) {
            if (declined.event() instanceof Event.Obstructed obstructed) {
                obstruct(ticket, obstructed.reason());
            } else if (onto.equals(tip) || !(declined.event() instanceof Event.LandingSetback)) {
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
        List<QueueEntry> suspects = stack.stream()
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
            passed = Policy.gateFingerprint(code, gates);
            suspects.forEach(ticket -> ticket.gateRuns = ran);
            return true;
        }
        if (suspects.size() == 1) {
            History.GateRun gate = failure.get();
            answer(
                    top.ticket(),
                    new Event.LandingSetback(
                            "The gate " + gate.name() + " failed with exit code " + gate.exitCode()
                                    + " once the work was merged with " + repo.target() + ".",
                            "$ " + gate.command() + "\n" + gate.output(),
                            tip,
                            List.of(),
                            ran));
        } else {
            split(suspects);
        }
        return false;
    }

    private void split(List<QueueEntry> suspects) {
        land(suspects.subList(0, suspects.size() / 2));
        land(suspects.subList(suspects.size() / 2, suspects.size()));
    }

    private List<History.GateRun> runGates(Map<String, String> gates, Gates.Tested tested) {
        repo.worktrees().find(WORKTREE).ifPresent(repo.worktrees()::remove);
        Worktree worktree = repo.worktrees().create(WORKTREE, null, tested.commit());
        try {

            WorktreeSetup.furnish(repo, worktree);
            return Gates.run(repo, worktree, gates, tested);
        } finally {

            repo.worktrees().recycle(worktree, null, tested.commit(), false);
        }
    }

    private boolean advance(List<QueueEntry> open, List<Layer> stack, String tip) {
        FastForward.Outcome outcome = checkout.locked(() -> move(stack, tip));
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
    private boolean blame(QueueEntry ticket, List<String> paths) {
        ticket.inTheWay = checkout.inTheWay(paths).stream().limit(20).toList();
        if (ticket.inTheWay.isEmpty()
                || (ticket.inTheWay.stream()
                                .allMatch(path -> RepoPaths.under(repo.layout().brain(), path))
                        && checkout.commitHandEdits().isEmpty()
                        && checkout.inTheWay(paths).isEmpty())) {
            ticket.inTheWay = List.of();
            return false;
        }
        obstruct(
                ticket,
                "Landing would overwrite your uncommitted "
                        + ticket.inTheWay.stream()
                                .map(repo.layout()::fromProject)
                                .collect(joining(", ")) + ". It lands by itself once you commit, move or undo that.");
        return true;
    }

    private void obstruct(QueueEntry ticket, String reason) {
        ticket.obstructed = true;
        listener.answered(List.of(new Lander.Answer(ticket.order.id(), new Event.Obstructed(reason))), false);
    }

    private void answer(QueueEntry ticket, Event event) {
        ticket.answered = true;
        listener.answered(List.of(new Lander.Answer(ticket.order.id(), event)), false);
    }
}
