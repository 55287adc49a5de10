package dev.noodle.cli;

import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.setup.ProjectInitializer;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "init", description = "Give this project a configuration and a brain. It overwrites nothing.")
final class InitCommand implements Runnable {
    private final Cli cli;

    @Option(
            names = "--scheduler",
            paramLabel = "KIND",
            description = "built-in, the default, calls no model. agent adds the schedule skill.")
    String scheduler = "built-in";

    InitCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public void run() {
        if (!List.of("built-in", "agent").contains(scheduler)) {
            throw new BadInput("--scheduler is built-in or agent.");
        }
        Project project = cli.project();
        ProjectInitializer.Result result = ProjectInitializer.init(project, scheduler.equals("agent"));
        Terminal shell = cli.shell;
        shell.print("The project is " + project.root());
        result.written().forEach(path -> shell.print("  wrote " + path));
        result.kept().forEach(path -> shell.print("  kept  " + path));
        result.notes().forEach(shell::print);
        shell.print("""

                Next:
                  noodle doctor
                  noodle todo add "What you want done"
                  noodle start""");
    }
}
