package dev.noodle.cli;

import dev.noodle.agents.LastConversation;
import dev.noodle.config.Project;
import dev.noodle.control.ControlAction;
import dev.noodle.control.ControlCommand;
import dev.noodle.control.RunLock;
import dev.noodle.files.BadInput;
import dev.noodle.files.Threads;
import dev.noodle.git.Worktree;
import dev.noodle.orders.BranchContents;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import dev.noodle.repo.BranchDiff;
import dev.noodle.state.OpenProject;
import dev.noodle.state.OrderStore;
import dev.noodle.state.SessionIds;
import dev.noodle.workspace.Workspaces;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "open", description = "Take over an order by hand. It is held, and you get a shell in its worktree.")
final class OpenCommand implements Callable<Integer> {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final int MAX_POLLS = 1200;

    private final Cli cli;

    @Parameters(paramLabel = "ID", description = OrderCommands.ID)
    String name = "";

    @Option(names = "--agent", description = "Resume its agent's last conversation there, in place of a shell.")
    boolean agent;

    OpenCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public Integer call() {
        cli.refuseInSession("open");
        Project project = cli.project();
        String id = StatusReader.requireOrder(StatusReader.read(project), name)
                .path("id")
                .asText();
        try (OpenProject open = cli.open()) {
            Order order =
                    begun(open, id).orElseThrow(() -> new BadInput(id + " has not begun, so it has no worktree."));
            if (agent && order.running().isEmpty()) {
                conversation(open, id); // If there is none, the order is left as it is.
            }
            hold(open, order);
            Workspaces workspaces = new Workspaces(open.repo());
            Worktree worktree = workspaces.worktree(order);
            List<String> command = agent
                    ? conversation(open, id)
                    : List.of(Optional.ofNullable(cli.shell.environment().get("SHELL"))
                            .filter(shell -> !shell.isBlank())
                            .orElse("sh"));
            cli.shell.tell(id + " is held. You are in " + worktree.projectDir() + ". Exit when you are done.");
            String branch = order.assignment().branch();
            int code = WorktreeProgram.run(cli.shell, open.repo(), worktree, command);
            // They may have let it go on from in there.
            begun(open, id)
                    .filter(now -> atRest(now)
                            || (!RunLock.held(project) && now.running().isEmpty()))
                    .ifPresent(now -> {
                        workspaces.tidy(now);
                        handBack(open, now);
                        cli.shell.tell("Your changes are on " + branch + ". " + nextStep(now) + id);
                    });
            return code;
        }
    }

    /** An order that has a session to come needs no word, since the branch is read when that ends. */
    private void handBack(OpenProject open, Order order) {
        if (order.step() != Order.Step.CHECKS) {
            return;
        }
        BranchContents work = new BranchDiff(open.repo(), order, open.repo().tip(order)).work();
        boolean same = work.patch().equals(order.work().patch())
                && work.code().equals(order.work().code());
        // A stopped loop may have yet to hear of earlier changes, which these take back.
        if (!same || !RunLock.held(open.repo().project())) {
            cli.deliver(
                    ControlCommand.of(ControlAction.OnOrder.REREAD, order.id()).withValue(work.patch()));
        }
    }

    private static String nextStep(Order order) {
        if (order.ending() != null) {
            return "To go on with it, type: noodle retry ";
        }
        return order.holds(Hold.Kind.REVIEW)
                ? "To have it land once the gates pass, type: noodle review accept "
                : "To let it go on, type: noodle review accept ";
    }

    private static Optional<Order> begun(OpenProject open, String id) {
        return open.orders().stream()
                .filter(order -> order.id().equals(id) && order.begun() && order.step() != Order.Step.RELEASING)
                .findFirst();
    }

    private static List<String> conversation(OpenProject open, String id) {
        Project project = open.repo().project();
        return LastConversation.command(project, open.repo().config(), SessionIds.of(project, id))
                .orElseThrow(() -> new BadInput(id
                        + " has no conversation to resume: its agent keeps none, or its logs were pruned. For a shell, type: noodle open "
                        + id));
    }

    private static boolean atRest(Order order) {
        return order.step() == Order.Step.CLOSED
                || (order.running().isEmpty()
                        && (order.step() == Order.Step.STAGES || order.step() == Order.Step.CHECKS)
                        && order.hold() != null
                        && order.hold().kind().reviewable());
    }

    /** A stopped loop hears of it at its next start, before it starts anything. */
    private void hold(OpenProject open, Order order) {
        Project project = open.repo().project();
        String id = order.id();
        if (!order.running().isEmpty() && !RunLock.held(project)) {
            throw new BadInput("The agent of " + id + " may still be running. Type noodle start, and then open it.");
        }
        if (!atRest(order) && order.ending() == null) {
            cli.deliver(ControlCommand.of(ControlAction.OnOrder.STOP, id)
                    .withMessage("A person has taken it over by hand."));
        }
        OrderStore store = new OrderStore(project);
        for (int polls = 0;
                RunLock.held(project)
                        && !atRest(store.load(id)
                                .orElseThrow(() -> new BadInput(id + " has just ended. See: noodle show " + id)));
                polls++) {
            if (polls == MAX_POLLS || !Threads.pause(POLL)) {
                throw new BadInput(
                        id + " is held, but has yet to come to rest. Try again when noodle status shows it waiting.");
            }
            if (polls == 10) {
                cli.shell.tell("Waiting for its session or its gates to end.");
            }
        }
    }
}
