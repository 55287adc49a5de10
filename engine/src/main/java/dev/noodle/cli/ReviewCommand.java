package dev.noodle.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Project;
import dev.noodle.control.ControlAction;
import dev.noodle.control.ControlClient;
import dev.noodle.control.ControlCommand;
import dev.noodle.files.BadInput;
import dev.noodle.files.Json;
import dev.noodle.history.OrderChange;
import dev.noodle.state.OpenProject;
import java.util.List;
import org.jspecify.annotations.Nullable;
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
            try (OpenProject open = cli.open()) {
                cli.shell.table(waiting.valueStream()
                        .map(order -> List.of(
                                order.path("id").asText(),
                                order.path("title").asText() + "\n"
                                        + order.path("reason").asText() + StatusText.findings(order) + "\n"
                                        + OrderStory.find(
                                                        open,
                                                        status,
                                                        order.path("id").asText())
                                                .map(OrderStory::summary)
                                                .orElse("")
                                        + order.path("next").asText()))
                        .toList());
            }
        }
    }

    @Command(
            name = "diff",
            description = "Show what an order has changed, landed or not. Noodle's own files are left out.")
    void diff(@Parameters(paramLabel = "ID", description = OrderCommands.ID) String id) {
        Project project = cli.project();
        ObjectNode status = StatusReader.read(project);
        try (OpenProject open = cli.open()) {
            String diff = OrderStory.find(open, status, id)
                    .flatMap(OrderStory::change)
                    .map(OrderChange::patch)
                    .orElseThrow(() -> new BadInput(StatusReader.order(status, id)
                            .map(order -> order.path("id").asText() + " has not begun, so it has changed nothing.")
                            .orElse("There is no order " + id
                                    + " that has landed or has a branch. See: noodle report")));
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
        cli.send(about(ControlAction.OnOrder.ACCEPT, order).withValue(patch(order)));
    }

    /** The status is behind while a stopped or busy loop has yet to hear what {@code noodle open} left. */
    private String patch(JsonNode order) {
        return ControlClient.pending(cli.project(), false).stream()
                .filter(line -> line.path("action").asText().equals(ControlAction.OnOrder.REREAD.word())
                        && line.path("order_id").equals(order.path("id"))
                        && line.hasNonNull("value"))
                .map(line -> line.path("value").asText())
                .reduce(order.path("patch").asText(), (earlier, later) -> later);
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
    void reject(
            @Parameters(index = "0", paramLabel = "ID", description = IdsAndMessage.ID) String first,
            @Parameters(
                            index = "1..*",
                            paramLabel = "REASON",
                            description = "For its record, and for its agent if you retry it.")
                    @Nullable
                    List<String> more) {
        ObjectNode status = StatusReader.read(cli.project());
        IdsAndMessage typed = IdsAndMessage.of(first, requireNonNullElse(more, List.of()), status);
        Cli.each(
                typed.ids(),
                id -> cli.send(about(ControlAction.OnOrder.REJECT, StatusReader.requireOrder(status, id))
                        .withMessage(typed.message())));
    }

    private static ControlCommand.ForOrder about(ControlAction.OnOrder action, JsonNode order) {
        return ControlCommand.of(action, order.path("id").asText());
    }
}
