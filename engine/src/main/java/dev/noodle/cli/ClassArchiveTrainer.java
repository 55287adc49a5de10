package dev.noodle.cli;

import java.nio.file.Path;
import java.util.List;

/** Runs the usual commands, to show which classes belong in the class-data archive. The launcher calls it once. */
public final class ClassArchiveTrainer {
    private ClassArchiveTrainer() {}

    public static void main(String[] arguments) {
        Terminal shell = Main.open();
        int worst = Cli.run(shell, "demo", "--dir", "demo");
        // From inside the project, as people do: a lambda that the archive lacks has to be made at each start.
        Path demo = shell.directory().resolve("demo");
        for (String line : List.of(
                "start --until-idle",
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
            String[] words = line.split(" ", -1);
            LibraryPreloader.begin(words[0]);
            Cli.run(new Terminal(demo, shell.environment(), shell.out(), shell.err(), false), words);
        }
        // What a person sees is laid out by classes of its own.
        Cli.run(new Terminal(demo, shell.environment(), shell.out(), shell.err(), true), "status");
        System.exit(worst);
    }
}
