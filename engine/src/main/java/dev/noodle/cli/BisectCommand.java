package dev.noodle.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.Excerpts;
import dev.noodle.files.Json;
import dev.noodle.files.Plurals;
import dev.noodle.files.Programs;
import dev.noodle.history.Bisection;
import dev.noodle.orders.Order;
import dev.noodle.repo.WorktreeShell;
import dev.noodle.state.OpenProject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "bisect",
        description = "Find the landing since which a shell command fails. Your checkout is not touched.")
final class BisectCommand implements Callable<Integer> {
    private final Cli cli;

    @Parameters(
            arity = "1..*",
            paramLabel = "COMMAND",
            description = "A shell line. Exit code 125 says that a commit can't be tested.")
    List<String> words = new ArrayList<>();

    @Option(
            names = "--good",
            paramLabel = "COMMIT",
            description = "One at which it passes. Default: one is searched for.")
    @Nullable
    String good;

    @Mixin
    JsonOption json = new JsonOption();

    BisectCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public Integer call() {
        // The shell that was typed in has taken the quotes off several words.
        String command = words.size() == 1
                ? words.get(0)
                : words.stream().map(Programs::word).collect(Collectors.joining(" "));
        if (command.isBlank()) {
            throw new BadInput("The command is empty.");
        }
        Project project = cli.project();
        try (OpenProject open = OpenProject.open(project, Config.load(project))) {
            Signals.onStop(open.repo().jobs()::stop);
            Optional<Bisection.Culprit> culprit = new Bisection(open.repo(), command, cli.shell::tell).find(good);
            if (json.wanted) {
                cli.shell.print(Json.object()
                        .put(
                                "order",
                                culprit.map(Bisection.Culprit::order)
                                        .map(Order::id)
                                        .orElse(null))
                        .put("commit", culprit.map(found -> found.commit().id()).orElse(null))
                        .<ObjectNode>set(
                                "untested",
                                Json.array(
                                        culprit.map(Bisection.Culprit::untested).orElse(List.of()))));
            } else {
                cli.shell.print(culprit.map(BisectCommand::words)
                        .orElse("The command passes on " + open.repo().baseBranch()
                                + " as it is committed, so there is nothing to find."));
            }
            return culprit.isPresent() ? 0 : Cli.FAILED;
        } catch (WorktreeShell.Cancelled e) {
            cli.shell.tell("The search was stopped.");
            return Cli.FAILED;
        }
    }

    private static String words(Bisection.Culprit culprit) {
        Order order = culprit.order();
        String commit = Excerpts.commit(culprit.commit().id());
        String doubt = culprit.untested().isEmpty()
                ? ""
                : "\n" + Plurals.of(culprit.untested().size(), "commit")
                        + " just before it could not be tested, and may be the cause instead.";
        return order == null
                ? "It fails since " + commit + ", which is no order's: "
                        + Excerpts.firstLine(culprit.commit().message()) + doubt
                : "It fails since " + order.id() + " (" + commit + "): "
                        + order.assignment().title() + doubt + "\nTo take that out, type: noodle revert " + order.id();
    }
}
