package dev.noodle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.config.Project;
import dev.noodle.control.ControlClient;
import dev.noodle.control.ControlCommand;
import dev.noodle.control.RunLock;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.git.GitFailure;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code noodle} command, with the options that all subcommands share. */
@Command(
        name = "noodle",
        description = "Works through a Markdown backlog with coding agents.",
        footer = {"", "Exit codes: 0 done, 1 the work failed, 2 bad usage, input or configuration."})
final class Cli {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    private static final List<String> NAMES = List.of(
            "init",
            "demo",
            "doctor",
            "start",
            "status",
            "show",
            "todo",
            "plan",
            "review",
            "run",
            "cancel",
            "retry",
            "steer",
            "pause",
            "resume",
            "logs",
            "ui",
            "skills",
            "brain",
            "history",
            "worktree",
            "ask",
            "event",
            "schema",
            "reset",
            "version");

    final Terminal shell;

    @Option(
            names = "--project-dir",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            description = "The project. Default: NOODLE_PROJECT_DIR, else the nearest folder upward with .noodle.toml.")
    @Nullable
    Path projectDir;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Cli(Terminal shell) {
        this.shell = shell;
    }

    Project project() {
        return Project.locate(projectDir, shell.directory(), shell.environment());
    }

    /** Where the brain is read and edited: inside a session its worktree, else the project. Settings are the project's. */
    Project workplace() {
        String worktree = shell.environment().getOrDefault("NOODLE_WORKTREE", "");
        return inSession() && projectDir == null && !worktree.isEmpty()
                ? Project.locate(Path.of(worktree), shell.directory(), shell.environment())
                : project();
    }

    boolean inSession() {
        return !shell.environment().getOrDefault("NOODLE_SESSION_ID", "").isEmpty();
    }

    private Object command(String name) {
        return switch (name) {
            case "start" -> new StartCommand(this);
            case "status" -> new StatusCommand(this);
            case "show" -> new ShowCommand(this);
            case "todo" -> new TodoCommand(this);
            case "plan" -> new PlanCommand(this);
            case "init" -> new InitCommand(this);
            case "doctor" -> new DoctorCommand(this);
            case "worktree" -> new WorktreeCommand(this);
            case "demo" -> new DemoCommand(this);
            case "brain" -> new BrainCommand(this);
            case "history" -> new HistoryCommand(this);
            case "schema" -> new SchemaCommand(this);
            case "review" -> new ReviewCommand(this);
            case "run" -> new OrderCommands.Run(this);
            case "cancel" -> new OrderCommands.Cancel(this);
            case "retry" -> new OrderCommands.Retry(this);
            case "steer" -> new OrderCommands.Steer(this);
            case "pause" -> new OrderCommands.Pause(this);
            case "resume" -> new OrderCommands.Resume(this);
            case "ui" -> new UiCommand(this);
            case "logs" -> new LogsCommand(this);
            case "skills" -> new SkillsCommand(this);
            case "ask" -> new AskCommand(this);
            case "event" -> new EventCommand(this);
            case "reset" -> new ResetCommand(this);
            case "version" -> new VersionCommand(this);
            default -> throw new IllegalArgumentException(name);
        };
    }

    /** With only the command that the first word names, if it names one: reading all of them doubles the start-up time. */
    static CommandLine commandLine(Terminal shell, String firstWord) {
        Cli cli = new Cli(shell);
        CommandLine line = new CommandLine(cli);
        (NAMES.contains(firstWord) ? List.of(firstWord) : NAMES)
                .forEach(name -> line.addSubcommand(name, cli.command(name)));
        return line.setExpandAtFiles(false)
                .setTrimQuotes(false)
                .setUsageHelpWidth(100)
                .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                .setOut(new PrintWriter(shell.out(), true, UTF_8))
                .setErr(new PrintWriter(shell.err(), true, UTF_8))
                .setParameterExceptionHandler((problem, arguments) -> cli.badUsage(problem))
                .setExecutionExceptionHandler((failure, command, parsed) -> cli.failed(failure));
    }

    static int run(Terminal shell, String... typed) {
        String[] arguments = spelledOut(typed);
        Cli cli = new Cli(shell);
        return FastCommands.of(cli, List.of(arguments))
                .map(cli::directly)
                .orElseGet(() -> commandLine(shell, arguments[0]).execute(arguments));
    }

    private static String[] spelledOut(String[] typed) {
        if (typed.length == 0) {
            return new String[] {"--help"};
        }
        return typed[0].equals("--version") ? new String[] {"version"} : typed;
    }

    private int directly(Runnable command) {
        try {
            command.run();
            return 0;
        } catch (RuntimeException e) {
            return failed(e);
        }
    }

    private int badUsage(ParameterException problem) {
        List<String> near =
                problem instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
        shell.tell(Failures.describe(problem) + "."
                + (near.isEmpty() ? "" : " Did you mean " + String.join(" or ", near) + "?") + " See: "
                + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help");
        return BAD_INPUT;
    }

    private int failed(Exception failure) {
        if (failure instanceof BadInput || failure instanceof InvalidPathException) {
            shell.tell(Failures.describe(failure));
            return BAD_INPUT;
        }
        boolean expected = failure instanceof UncheckedIOException || failure instanceof GitFailure;
        shell.tell(
                expected
                        ? Failures.describe(failure)
                        : "Noodle has a bug: " + failure + ". NOODLE_DEBUG=1 shows where.");
        if (shell.environment().containsKey("NOODLE_DEBUG")) {
            failure.printStackTrace(shell.err());
        }
        return FAILED;
    }

    /** Sends the loop a command and shows its answer. */
    void send(ControlCommand command) {
        Project project = project();
        ControlClient.Ack ack = ControlClient.send(project, command.json(), () -> RunLock.held(project));
        if (!ack.ok()) {
            throw new BadInput(ack.message());
        }
        shell.print(ack.message());
    }

    /** For what only a person may decide. It guards against accidents, and is no sandbox. */
    void refuseInSession(String command) {
        if (inSession()) {
            throw new BadInput("noodle " + command + " is for a person, and does not run inside an agent's session.");
        }
    }
}
