package dev.noodle.cli;

/** The entry point. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        Shell shell = Shell.system();
        int code = Cli.run(shell, arguments);
        shell.out().flush();
        System.exit(code);
    }
}
