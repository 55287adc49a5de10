package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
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
        JsonNode status = Statuses.read(cli.project());
        if (json.wanted) {
            cli.shell.print(status);
        } else {
            StatusText.all(cli.shell, status);
        }
    }
}
