package dev.noodle.cli;

import static java.util.Objects.requireNonNullElse;

import picocli.CommandLine.Command;

@Command(name = "version", description = "Print Noodle's version.")
final class VersionCommand implements Runnable {
    private final Cli cli;

    VersionCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public void run() {
        cli.shell.print(
                "noodle " + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(not packaged)"));
    }
}
