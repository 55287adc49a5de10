package dev.noodle.cli;

import dev.noodle.loop.Preload;

/** The entry point. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        if (arguments.length > 0 && arguments[0].equals("start")) {
            Preload.begin();
        }
        Shell shell = Shell.system();
        int code = Cli.run(shell, arguments);
        shell.out().flush();
        System.exit(code);
    }
}
