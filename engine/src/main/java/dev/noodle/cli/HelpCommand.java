package dev.noodle.cli;

import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.UnmatchedArgumentException;

@Command(name = "help", description = "Show the help of a command.")
final class HelpCommand implements Runnable {
    private final Cli cli;

    @Parameters(arity = "0..*", paramLabel = "COMMAND", description = "Default: noodle itself.")
    List<String> words = List.of();

    HelpCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public void run() {
        CommandLine command = Cli.commandLine(cli.shell, words.isEmpty() ? "" : words.get(0));
        for (String word : words) {
            CommandLine below = command.getSubcommands().get(word);
            if (below == null) {
                throw new UnmatchedArgumentException(command, List.of(word));
            }
            command = below;
        }
        HelpText.show(cli.shell, command);
    }
}
