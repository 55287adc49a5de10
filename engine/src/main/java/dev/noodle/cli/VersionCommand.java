package dev.noodle.cli;

import static java.util.Objects.requireNonNullElse;

import picocli.CommandLine.Command;

@Command(name = "version", description = "Print Noodle's version.")
record VersionCommand(Cli cli) implements Runnable {

    @Override
    public void run() {
        cli.shell.print(
                "noodle " + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(not packaged)"));
    }
}
