package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.JsonRecords;
import dev.noodle.git.Repository;
import dev.noodle.orders.Assignment;
import dev.noodle.repo.RepoPaths;
import dev.noodle.status.OrderViews;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Show one order, landed or not, with what the engine found in its work.")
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
        JsonNode order = StatusReader.order(status, id)
                .or(() -> recorded(project, status.path("target").asText()))
                .orElseThrow(() -> new BadInput("There is no order " + id + ". See: noodle status, or noodle history"));
        if (json.wanted) {
            cli.shell.print(order);
            return;
        }
        cli.shell.print(order.path("id").asText() + " (" + order.path("state").asText() + "): "
                + order.path("title").asText());
        Stream.of(
                        order.path("reason").asText(),
                        StatusText.findings(order).strip(),
                        order.path("next").asText())
                .filter(text -> !text.isEmpty())
                .forEach(cli.shell::print);
    }

    /** An order that has ended, from its record on the target. */
    private Optional<JsonNode> recorded(Project project, String target) {
        String todo = id.replaceFirst("^#", "");
        try (Repository repository = Repository.open(project.root(), project.environment())) {
            RepoPaths layout = RepoPaths.of(repository, Config.load(project));
            return repository
                    .tip(target)
                    .map(repository::tree)
                    .flatMap(tree -> Stream.of(id, "todo-" + todo, "plan-" + todo)
                            .filter(Assignment.ID.asMatchPredicate())
                            .flatMap(name -> layout.recorded(tree, name).stream())
                            .findFirst())
                    .map(order -> JsonRecords.tree(OrderViews.of(order)));
        }
    }
}
