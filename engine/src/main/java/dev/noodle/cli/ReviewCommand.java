package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.ControlAction;
import dev.noodle.control.ControlCommand;
import dev.noodle.files.BadInput;
import dev.noodle.files.Json;
import dev.noodle.repo.BranchBase;
import dev.noodle.repo.Diffs;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.state.OpenProject;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "review", description = "Decide on the orders that wait for a person. Alone, it lists them.")
final class ReviewCommand implements Runnable {
    private final Cli cli;

    @Mixin
    JsonOption json = new JsonOption();

    ReviewCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public void run() {
        list(json);
    }

    @Command(name = "list", description = "List the orders that wait for a person.")
    void list(@Mixin JsonOption format) {
        ArrayNode waiting = Json.array();
        ObjectNode status = StatusReader.read(cli.project());
        if (!format.wanted && !json.wanted) {
            StatusReader.notePending(cli.project(), status);
        }
        status.path("orders")
                .valueStream()
                .filter(order -> order.path("reviewable").asBoolean())
                .forEach(waiting::add);
        if (format.wanted || json.wanted) {
            cli.shell.print(waiting);
        } else if (waiting.isEmpty()) {
            cli.shell.print("No order waits for you.");
        } else {
            cli.shell.table(waiting.valueStream()
                    .map(order -> List.of(
                            order.path("id").asText(),
                            order.path("title").asText() + "\n"
                                    + order.path("reason").asText() + StatusText.findings(order) + "\n"
                                    + order.path("next").asText()))
                    .toList());
        }
    }

    @Command(name = "diff", description = "Show what an order has changed, without its protocol files.")
    void diff(@Parameters(paramLabel = "ID", description = OrderCommands.ID) String id) {
        Project project = cli.project();
        ObjectNode status = StatusReader.read(project);
        JsonNode order = StatusReader.requireOrder(status, id);
        String name = order.path("id").asText();
        try (OpenProject open = OpenProject.open(project, Config.load(project))) {
            ProjectRepo repo = open.repo().on(status.path("target").asText());
            String diff = open.orders().stream()
                    .filter(known -> known.id().equals(name))
                    .flatMap(known -> repo.repository().tip(known.assignment().branch()).stream()
                            .map(tip -> Diffs.of(
                                    repo.repository(),
                                    repo.layout(),
                                    name,
                                    BranchBase.of(repo, known, tip).base(),
                                    tip)))
                    .findFirst()
                    .orElseThrow(() -> new BadInput(name + " has not begun, so it has changed nothing."));
            DiffText.page(cli.shell, diff);
        }
    }

    @Command(name = "accept", description = "Let an order land, or go on past its question or checkpoint.")
    void accept(@Parameters(arity = "1..*", paramLabel = "ID", description = OrderCommands.ID) List<String> ids) {
        cli.refuseInSession("review accept");
        Cli.each(ids, this::acceptOne);
    }

    private void acceptOne(String id) {
        JsonNode order = StatusReader.requireOrder(StatusReader.read(cli.project()), id);
        if (!order.path("reviewable").asBoolean()) {
            throw new BadInput(order.path("id").asText() + " is "
                    + order.path("state").asText() + " and has nothing for you to accept. "
                    + order.path("reason").asText());
        }
        cli.send(about(ControlAction.OnOrder.ACCEPT, order)
                .withValue(order.path("patch").asText()));
    }

    @Command(name = "changes", description = "Send an order back to its agent with a message. It uses no attempt.")
    void changes(
            @Parameters(index = "0", paramLabel = "ID", description = OrderCommands.ID) String id,
            @Parameters(
                            index = "1..*",
                            arity = "1..*",
                            paramLabel = "MESSAGE",
                            description = "What to change, or your answer.")
                    List<String> message) {
        cli.send(about(
                        ControlAction.OnOrder.REQUEST_CHANGES,
                        StatusReader.requireOrder(StatusReader.read(cli.project()), id))
                .withMessage(OrderCommands.message(message)));
    }

    @Command(name = "reject", description = "Drop an order, keep its branch, and tag its todo #hold.")
    void reject(@Parameters(arity = "1..*", paramLabel = "ID", description = OrderCommands.ID) List<String> ids) {
        ObjectNode status = StatusReader.read(cli.project());
        Cli.each(ids, id -> cli.send(about(ControlAction.OnOrder.REJECT, StatusReader.requireOrder(status, id))));
    }

    private static ControlCommand.ForOrder about(ControlAction.OnOrder action, JsonNode order) {
        return ControlCommand.of(action, order.path("id").asText());
    }
}
