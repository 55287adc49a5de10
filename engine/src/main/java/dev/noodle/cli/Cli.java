package dev.noodle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.ControlClient;
import dev.noodle.control.ControlCommand;
import dev.noodle.control.RunLock;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.git.GitFailure;
import dev.noodle.state.OpenProject;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The {@code noodle} command, with the options that all subcommands share. */
@Command(
        name = "noodle",
        description = "Works through a Markdown backlog with coding agents.",
        footer = {
            "",
            "For more on one command, type: noodle help COMMAND",
            "Exit codes: 0 done, 1 the work failed, 2 bad usage, input or configuration."
        })
final class Cli {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    /** A shell's exit code for a program that is not there. */
    static final int NOT_FOUND = 127;

    /** Every command, under its heading in the help. */
    static final List<Map.Entry<String, String>> GROUPS = List.of(
            entry("Set up", "init demo doctor"),
            entry("Run the loop", "start stop pause resume service"),
            entry("Say what to do", "todo plan run steer"),
            entry("See what happens", "status report show logs history ui"),
            entry("Decide, mend and undo", "review retry cancel dismiss open revert bisect"),
            entry("For agents and scripts", "ask event schema"),
            entry("More", "skills brain worktree reset version help"));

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

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Print Noodle's version.")
    boolean version;

    private Cli(Terminal shell) {
        this.shell = shell;
    }

    Project project() {
        return Project.locate(projectDir, shell.directory(), shell.environment());
    }

    Config config() {
        return Config.load(project());
    }

    OpenProject open() {
        Project project = project();
        return OpenProject.open(project, Config.load(project));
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
            case "stop" -> new StopCommand(this);
            case "service" -> new ServiceCommand(this);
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
            case "dismiss" -> new OrderCommands.Dismiss(this);
            case "open" -> new OpenCommand(this);
            case "revert" -> new RevertCommand(this);
            case "bisect" -> new BisectCommand(this);
            case "report" -> new ReportCommand(this);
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
            case "help" -> new HelpCommand(this);
            default -> throw new IllegalArgumentException(name);
        };
    }

    /** With only the command that the first word names, if it names one: reading all of them doubles the start-up time. */
    static CommandLine commandLine(Terminal shell, String firstWord) {
        Cli cli = new Cli(shell);
        CommandLine line = new CommandLine(cli);
        List<String> names = new ArrayList<>();
        for (Map.Entry<String, String> group : GROUPS) {
            names.addAll(List.of(group.getValue().split(" ", -1)));
        }
        (names.contains(firstWord) ? List.of(firstWord) : names)
                .forEach(name -> line.addSubcommand(name, cli.command(name)));
        return line.setExpandAtFiles(false)
                .setTrimQuotes(false)
                .setExecutionStrategy(cli::execute)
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
        // One order or todo after a command that lists them all.
        boolean one = typed.length > 1 && !typed[1].startsWith("-") && typed[1].matches(".*\\d.*");
        if (one && (typed[0].equals("status") || typed[0].equals("review"))) {
            return Stream.concat(Stream.of("show"), Stream.of(typed).skip(1)).toArray(String[]::new);
        }
        return one && typed[0].equals("todo")
                ? Stream.concat(Stream.of("todo", "show"), Stream.of(typed).skip(1))
                        .toArray(String[]::new)
                : typed;
    }

    private int execute(ParseResult parsed) {
        List<CommandLine> path = parsed.asCommandLineList();
        CommandLine last = path.get(path.size() - 1);
        if (path.stream().anyMatch(CommandLine::isUsageHelpRequested)) {
            HelpText.show(shell, last);
            return 0;
        }
        if (version) {
            return directly(FastCommands.succeeding(new VersionCommand(this)));
        }
        Object command = last.getCommand();
        if (!last.getSubcommands().isEmpty() && !(command instanceof Runnable || command instanceof Callable)) {
            HelpText.show(shell.into(shell.err()), last);
            return BAD_INPUT;
        }
        return new CommandLine.RunLast().execute(parsed);
    }

    private int directly(IntSupplier command) {
        try {
            return command.getAsInt();
        } catch (RuntimeException e) {
            return failed(e);
        }
    }

    private int badUsage(ParameterException problem) {
        shell.tell(UsageMistakes.explain(shell, problem));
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

    /** Sends the loop a command, and fails if it is refused. */
    ControlClient.Ack deliver(ControlCommand command) {
        Project project = project();
        ControlClient.Ack ack = ControlClient.send(project, command.json(), () -> RunLock.held(project));
        if (!ack.ok()) {
            throw new BadInput(ack.message());
        }
        return ack;
    }

    /** Sends the loop a command and shows its answer. */
    void send(ControlCommand command) {
        ControlClient.Ack ack = deliver(command);
        shell.print(
                ack.queued() && command instanceof ControlCommand.ForOrder about
                        ? "Your \"" + about.action().word().replace('-', ' ') + "\" of " + about.order() + " is noted. "
                                + ack.message()
                        : ack.message());
    }

    /** Acts on each id once. One that is refused keeps no other from its turn. */
    static void each(List<String> ids, Consumer<String> action) {
        List<String> refusals = new ArrayList<>();
        for (String id : new LinkedHashSet<>(ids)) {
            try {
                action.accept(id);
            } catch (BadInput e) {
                refusals.add(Failures.describe(e));
            }
        }
        if (!refusals.isEmpty()) {
            throw new BadInput(String.join("\n", refusals));
        }
    }

    /** For what only a person may decide. It guards against accidents, and is no sandbox. */
    void refuseInSession(String command) {
        if (inSession()) {
            throw new BadInput("noodle " + command + " is for a person, and does not run inside an agent's session.");
        }
    }
}
