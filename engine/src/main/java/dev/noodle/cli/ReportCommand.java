package dev.noodle.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.Durations;
import dev.noodle.files.JsonRecords;
import dev.noodle.files.Plurals;
import dev.noodle.history.LandingHistory;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.state.OpenProject;
import dev.noodle.status.Needs;
import dev.noodle.status.Report;
import dev.noodle.status.Status;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "report", description = "Show what landed, what failed or waits, and the cost.")
final class ReportCommand implements Runnable {
    private final Cli cli;

    @Option(names = "--since", paramLabel = "TIME", description = "How far back, such as 12h or 3d. Default: 24h.")
    String since = "24h";

    @Option(names = "--all", description = "List everything, also if that takes more than a screen.")
    boolean all;

    @Mixin
    JsonOption json = new JsonOption();

    ReportCommand(Cli cli) {
        this.cli = cli;
    }

    private int columns() {
        return cli.shell.terminal() ? Math.max(40, cli.shell.columns()) : 80;
    }

    @Override
    public void run() {
        Duration back = Durations.parse(since)
                .orElseThrow(() ->
                        new BadInput("--since takes a length of time, such as 12h or 3d, and is \"" + since + "\"."));
        Project project = cli.project();
        Config config = Config.load(project);
        ObjectNode written = StatusReader.read(project);
        Status status = JsonRecords.read(written, Status.class)
                .orElseThrow(
                        () -> new BadInput(".noodle/" + Status.FILE + " is damaged. Delete it, and it is made anew."));
        try (OpenProject open = OpenProject.open(project, config)) {
            ProjectRepo repo = open.repo();
            // A commit's time has only seconds.
            Instant earliest = repo.clock().instant().minus(back).truncatedTo(ChronoUnit.SECONDS);
            Report report = Report.of(
                    earliest,
                    LandingHistory.since(repo.repository(), repo.layout(), repo.target(), earliest),
                    open.orders(),
                    status,
                    Needs.of(status, project, config));
            if (json.wanted) {
                cli.shell.print(JsonRecords.tree(report));
                return;
            }
            ReportText.lines(report, Durations.format(back), status.running(), columns(), all)
                    .forEach(cli.shell::print);
            int left = StatusReader.notePending(project, written);
            if (left > 0) {
                cli.shell.tell("This does not yet show " + Plurals.of(left, "command") + " left for the next start.");
            }
        }
    }
}
