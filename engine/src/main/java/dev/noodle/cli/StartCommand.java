package dev.noodle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.loop.DryRun;
import dev.noodle.loop.Engine;
import dev.noodle.orders.Order;
import dev.noodle.orders.Stage;
import dev.noodle.setup.Doctor;
import java.io.OutputStream;
import java.io.PrintStream;
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "start", description = "Run the loop until it is stopped. Ctrl-C saves the agents' work and leaves.")
final class StartCommand implements Callable<Integer> {
    private final Cli cli;

    @Option(names = "--until-idle", description = "End when only a person or a future trigger could move anything.")
    boolean untilIdle;

    @Option(names = "--once", description = "Schedule once, see those orders through, and end.")
    boolean once;

    @Option(names = "--dry-run", description = "Show the orders that would run, and change nothing.")
    boolean dryRun;

    @Option(
            names = {"-d", "--detach"},
            description = "Run in the background, also after the terminal is closed.")
    boolean detach;

    /** The process that {@code --detach} starts. */
    @Option(names = "--as-detached", hidden = true)
    boolean detached;

    @Option(names = "--as-service", hidden = true)
    boolean service;

    StartCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public Integer call() {
        if (dryRun) {
            preview(DryRun.of(cli.project(), Clock.system(ZoneId.systemDefault())));
            return 0;
        }
        Project project = cli.project();
        if (detach) {
            cli.refuseInSession("start --detach");
            return DetachedLoop.start(
                    cli.shell,
                    project,
                    switch (until()) {
                        case ONCE -> List.of("--as-detached", "--once");
                        case IDLE -> List.of("--as-detached", "--until-idle");
                        case STOPPED -> List.of("--as-detached");
                    });
        }
        Terminal shell = detached || service ? silent(cli.shell) : cli.shell;
        try {
            return ForegroundLoop.run(shell, project, until(), true);
        } catch (BadInput refusal) {
            if (service) {
                ForegroundLoop.refused(shell, project, refusal);
            }
            throw refusal;
        }
    }

    /** The lines then go only to the log file, which is bounded and holds no secret. */
    private static Terminal silent(Terminal shell) {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
        return new Terminal(shell.directory(), shell.environment(), nowhere, nowhere, false);
    }

    private Engine.Until until() {
        if (once) {
            return Engine.Until.ONCE;
        }
        return untilIdle ? Engine.Until.IDLE : Engine.Until.STOPPED;
    }

    private void preview(DryRun.Outlook outlook) {
        Terminal shell = cli.shell;
        Stream.concat(outlook.warnings().stream(), Doctor.warnings(cli.project()).stream())
                .distinct()
                .forEach(shell::warn);
        shell.table(outlook.orders().stream()
                .map(order -> List.of(order.id(), order.assignment().title() + "\n" + stages(order)))
                .toList());
        outlook.held().forEach(todo -> shell.print("Todo " + todo.id() + " " + todo.reason()));
        if (outlook.schedulingAgent()) {
            shell.print("The scheduling agent would run, and decide on the other orders.");
        } else if (outlook.orders().isEmpty()) {
            shell.print("No order would run.");
        }
    }

    private static String stages(Order order) {
        return order.stages().stream()
                .collect(Collectors.groupingBy(
                        Stage::group,
                        TreeMap::new,
                        Collectors.mapping(stage -> stage.task().label(), joining(" + "))))
                .values()
                .stream()
                .collect(joining(", then "));
    }
}
