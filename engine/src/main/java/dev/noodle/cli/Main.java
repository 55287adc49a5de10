package dev.noodle.cli;

import dev.noodle.files.Failures;

/** The entry point. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        LibraryPreloader.begin(arguments.length > 0 ? arguments[0] : "");
        Terminal shell = open();
        int code = Cli.run(shell, arguments);
        shell.out().flush();
        System.exit(code);
    }

    /** The process's own terminal, which also hears of any thread that dies. */
    static Terminal open() {
        Terminal shell = Terminal.system();
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> die(shell, failure));
        return shell;
    }

    /** With a thread gone, some order would wait for ever in silence. A crash is what the engine is built to survive. */
    private static void die(Terminal shell, Throwable failure) {
        try {
            shell.tell("Noodle can't go on: "
                    + (failure instanceof OutOfMemoryError ? "it is out of memory" : Failures.describe(failure))
                    + ". No work is lost, and the next start takes it up.");
            if (shell.environment().containsKey("NOODLE_DEBUG")) {
                failure.printStackTrace(shell.err());
            }
        } finally {
            Runtime.getRuntime().halt(Cli.FAILED);
        }
    }
}
