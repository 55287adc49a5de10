package dev.noodle.cli;

import dev.noodle.brain.todos.BacklogFile;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.ControlAction;
import dev.noodle.control.ControlCommand;
import dev.noodle.control.RunLock;
import dev.noodle.files.BadInput;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that steer the loop or one order. While the loop is stopped, they apply at its next start. */
final class OrderCommands {
    static final String ID = "An order's id, or a todo's number.";

    private OrderCommands() {}

    /** With no loop to answer, a name that means nothing is refused here, and not hours later. */
    private static void send(Cli cli, ControlAction.OnOrder action, String name, String message) {
        Project project = cli.project();
        if (!RunLock.held(project)
                && StatusReader.order(StatusReader.read(project), name).isEmpty()
                && BacklogFile.of(project, Config.load(project))
                        .read()
                        .named(name)
                        .isEmpty()) {
            throw new BadInput("There is no order or todo " + name + ". See: noodle status");
        }
        cli.send(ControlCommand.of(action, name).withMessage(message));
    }

    static String message(List<String> words) {
        String message = String.join(" ", words);
        if (message.isBlank()) {
            throw new BadInput("The message is empty.");
        }
        return message;
    }

    private abstract static class OnOrders implements Runnable {
        private final Cli cli;
        private final ControlAction.OnOrder action;

        @Parameters(arity = "1..*", paramLabel = "ID", description = ID)
        List<String> ids = new ArrayList<>();

        OnOrders(Cli cli, ControlAction.OnOrder action) {
            this.cli = cli;
            this.action = action;
        }

        @Override
        public void run() {
            Cli.each(ids, id -> send(cli, action, id, ""));
        }
    }

    @Command(name = "run", description = "Start a todo's order, as manual mode requires.")
    static final class Run extends OnOrders {
        Run(Cli cli) {
            super(cli, ControlAction.OnOrder.RUN);
        }
    }

    @Command(name = "cancel", description = "Stop an order, keep its branch, and tag its todo #hold.")
    static final class Cancel extends OnOrders {
        Cancel(Cli cli) {
            super(cli, ControlAction.OnOrder.CANCEL);
        }
    }

    @Command(
            name = "retry",
            description = "Go on with a failed, blocked or cancelled order. It keeps the work on its branch.")
    static final class Retry implements Runnable {
        private final Cli cli;

        @Parameters(index = "0", paramLabel = "ID", description = IdsAndMessage.ID)
        String first = "";

        @Parameters(index = "1..*", paramLabel = "MESSAGE", description = "What its next session should know.")
        List<String> message = new ArrayList<>();

        Retry(Cli cli) {
            this.cli = cli;
        }

        @Override
        public void run() {
            IdsAndMessage typed = IdsAndMessage.of(first, message, StatusReader.read(cli.project()));
            Cli.each(typed.ids(), id -> send(cli, ControlAction.OnOrder.RETRY, id, typed.message()));
        }
    }

    @Command(
            name = "dismiss",
            description = "Give up on a failed or blocked order. Its branch is kept, and its todo gets #hold.")
    static final class Dismiss extends OnOrders {
        Dismiss(Cli cli) {
            super(cli, ControlAction.OnOrder.DISMISS);
        }
    }

    @Command(
            name = "steer",
            description = "Give an order a message. Its session is restarted with it, and keeps its work.")
    static final class Steer implements Runnable {
        private final Cli cli;

        @Parameters(index = "0", paramLabel = "ID", description = ID)
        String id = "";

        @Parameters(index = "1..*", arity = "1..*", paramLabel = "MESSAGE", description = "What the agent should know.")
        List<String> message = new ArrayList<>();

        Steer(Cli cli) {
            this.cli = cli;
        }

        @Override
        public void run() {
            send(cli, ControlAction.OnOrder.STEER, id, message(message));
        }
    }

    private abstract static class OnLoop implements Runnable {
        private final Cli cli;
        private final ControlAction.OnLoop action;

        OnLoop(Cli cli, ControlAction.OnLoop action) {
            this.cli = cli;
            this.action = action;
        }

        @Override
        public void run() {
            cli.send(ControlCommand.of(action));
        }
    }

    @Command(name = "pause", description = "Start no new session, and let those that run finish.")
    static final class Pause extends OnLoop {
        Pause(Cli cli) {
            super(cli, ControlAction.OnLoop.PAUSE);
        }
    }

    @Command(name = "resume", description = "Go on after a pause, and try paused providers again.")
    static final class Resume extends OnLoop {
        Resume(Cli cli) {
            super(cli, ControlAction.OnLoop.RESUME);
        }
    }
}
