package dev.noodle.cli;

import java.util.List;

/** Runs the usual commands, to show which classes belong in the class-data archive. The launcher calls it once. */
public final class ClassArchiveTrainer {
    private ClassArchiveTrainer() {}

    public static void main(String[] arguments) {
        Terminal shell = Terminal.system();
        int worst = Cli.run(shell, "demo", "--dir", "demo");
        for (String line : List.of(
                "status",
                "status --json",
                "event emit rehearsal --payload {}",
                "todo add More",
                "todo list --json",
                "review",
                "plan list",
                "skills",
                "run 1",
                "version")) {
            Cli.run(shell, (line + " --project-dir demo").split(" ", -1));
        }
        // What a person sees is laid out by classes of its own.
        Cli.run(
                new Terminal(shell.directory(), shell.environment(), shell.out(), shell.err(), true),
                "status",
                "--project-dir",
                "demo");
        System.exit(worst);
    }
}
