package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.brain.todos.BacklogFile;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.state.OpenProject;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "show",
        description =
                "Show one order, landed or not. It gives the todo, cost, files, verdict, findings and failed gate.")
final class ShowCommand implements Runnable {
    private final Cli cli;

    @Parameters(paramLabel = "ID", description = OrderCommands.ID)
    String id = "";

    @Mixin
    JsonOption json = new JsonOption();

    ShowCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public void run() {
        Project project = cli.project();
        ObjectNode status = StatusReader.read(project);
        try (OpenProject open = cli.open()) {
            Optional<JsonNode> listed = StatusReader.order(status, id);
            // A todo that is in line again has left its earlier order behind.
            Optional<OrderStory> story =
                    OrderStory.find(open, status, id).filter(found -> found.ended() == null || listed.isEmpty());
            JsonNode order = story.<JsonNode>map(found -> found.json(status))
                    .or(() -> listed)
                    .orElseThrow(() -> unknown(open, status));
            if (json.wanted) {
                cli.shell.print(order);
            } else {
                print(cli.shell, order, story);
            }
        }
    }

    private BadInput unknown(OpenProject open, JsonNode status) {
        return new BadInput(BacklogFile.of(open.repo().project(), open.repo().config())
                .read()
                .named(id)
                .map(todo -> "Todo " + todo.id() + " has no order. " + whyHeld(status, todo.id())
                        + "See: noodle todo show " + todo.id())
                .orElse("There is no order " + id + ". See: noodle status, or noodle report"));
    }

    private static String whyHeld(JsonNode status, String todo) {
        return status.path("held")
                .valueStream()
                .filter(held -> held.path("id").asText().equals(todo))
                .map(held -> "It " + held.path("reason").asText() + "\n")
                .findFirst()
                .orElse("");
    }

    private static void print(Terminal shell, JsonNode order, Optional<OrderStory> story) {
        shell.heading(order.path("id").asText() + " (" + StatusText.state(order) + "): "
                + order.path("title").asText());
        shell.print(order.path("reason").asText());
        story.ifPresent(found -> found.print(shell));
        OrderStory.section(shell, "Findings", StatusText.findings(order));
        if (order.has("next")) {
            shell.print("\n" + order.path("next").asText());
        }
    }
}
