package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.config.Project;
import dev.noodle.files.Plurals;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "status", description = "Show what runs, what waits and why.")
final class StatusCommand implements Runnable {
    private final Cli cli;

    @Mixin
    JsonOption json = new JsonOption();

    StatusCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public void run() {
        Project project = cli.project();
        JsonNode status = StatusReader.read(project);
        if (json.wanted) {
            cli.shell.print(status);
        } else {
            int left = StatusReader.notePending(project, status);
            StatusText.all(cli.shell, status);
            if (left > 0) {
                cli.shell.print(
                        "\nThis does not yet show " + Plurals.of(left, "command") + " left for the next start.");
            }
        }
    }
}
