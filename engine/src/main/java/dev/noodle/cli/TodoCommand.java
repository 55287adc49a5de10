package dev.noodle.cli;

import static java.util.stream.Collectors.joining;

import dev.noodle.brain.plans.PlanLinks;
import dev.noodle.brain.plans.Plans;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.BacklogFile;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.UserActions;
import dev.noodle.files.Json;
import dev.noodle.schedule.TodoJson;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "todo",
        description =
                "Read and edit the backlog. Alone, it lists the todos. A session gets the backlog in its worktree.")
final class TodoCommand implements Runnable {
    private final Cli cli;

    @Mixin
    JsonOption json = new JsonOption();

    TodoCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public void run() {
        list(json);
    }

    @Command(name = "list", description = "List the todos.")
    void list(@Mixin JsonOption format) {
        Project project = cli.workplace();
        Config config = Config.load(cli.project());
        Backlog backlog = BacklogFile.of(project, config).read();
        backlog.warnings().forEach(cli.shell::warn);
        if (format.wanted || json.wanted) {
            Plans plans = Plans.list(project.brain(config));
            cli.shell.print(Json.array(
                    PlanLinks.follow(backlog, plans, config.brain().dir()).todos(),
                    todo -> TodoJson.of(todo, config, plans)));
        } else if (backlog.todos().isEmpty()) {
            cli.shell.tell(config.brain().todos() + " has no todos. Add one with: noodle todo add TEXT");
        } else {
            cli.shell.table(backlog.todos().stream()
                    .map(todo -> List.of(
                            todo.id(),
                            todo.done() ? "[x]" : "[ ]",
                            todo.title()
                                    + todo.tags().stream()
                                            .map(tag -> " #" + tag)
                                            .collect(joining())))
                    .toList());
        }
    }

    @Command(name = "add", description = "Add a todo and print its id. Lines after the first are its details.")
    void add(@Parameters(arity = "1..*", paramLabel = "TEXT", description = "What is to be done.") List<String> words) {
        Project project = cli.project();
        Config config = Config.load(project);
        String text = String.join(" ", words);
        // A session's todo is a proposal, which lands with its work or not at all.
        cli.shell.print(
                cli.workplace().root().equals(project.root())
                        ? new UserActions(project, config).addTodo(text)
                        : BacklogFile.of(cli.workplace(), config).add(text));
    }

    @Command(name = "done", description = "Tick a todo. If it is being worked on, its order is cancelled.")
    void done(@Parameters(paramLabel = "ID", description = "The todo's number.") String id) {
        BacklogFile.of(cli.workplace(), Config.load(cli.project())).tick(id);
    }
}
