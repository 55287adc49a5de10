package dev.noodle.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.KnownProjects;
import dev.noodle.control.SpendingLog;
import dev.noodle.files.BadInput;
import dev.noodle.files.Durations;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.files.Plurals;
import dev.noodle.history.LandingHistory;
import dev.noodle.orders.Spend;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.state.OpenProject;
import dev.noodle.status.Needs;
import dev.noodle.status.Report;
import dev.noodle.status.Status;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "report", description = "Show what landed, what failed or waits, and the cost.")
final class ReportCommand implements Runnable {
    private final Cli cli;

    @Option(names = "--since", paramLabel = "TIME", description = "How far back, such as 12h or 3d. Default: 24h.")
    String since = ReportText.USUAL_TIME;

    @Option(names = "--all", description = "List everything, of all your projects, however long.")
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

        Project here = cli.project();
        List<Project> others = all
                ? KnownProjects.all(here).stream()
                        .filter(project -> !project.equals(here))
                        .toList()
                : List.of();
        Map<Project, Reading> readings = new LinkedHashMap<>();
        // From a folder that is no project, such as the home, the others are all that is asked for.
        if (others.isEmpty() || Files.exists(here.configFile()) || Files.exists(here.runtimeDir())) {
            readings.put(here, read(here, back));
        }
        EachProject.visit(
                cli.shell,
                others,
                project -> Optional.of(read(project, back))
                        .filter(Reading::news)
                        .ifPresent(reading -> readings.put(project, reading)));
        if (json.wanted) {
            ObjectNode own = readings.containsKey(here)
                    ? (ObjectNode) JsonRecords.tree(readings.get(here).report())
                    : Json.object();
            if (all) {
                own.set(
                        "projects",
                        Json.array(
                                readings.entrySet(),
                                each -> EachProject.named(
                                        each.getKey(),
                                        JsonRecords.tree(each.getValue().report()))));
            }
            cli.shell.print(own);
        } else if (readings.keySet().equals(Set.of(here))) {
            print(here, requireNonNull(readings.get(here)), back);
        } else {
            readings.forEach((project, reading) -> {
                cli.shell.print(EachProject.heading(project));
                print(project, reading, back);
                cli.shell.print("");
            });
            cli.shell.print(ReportText.total(
                    readings.values().stream().map(Reading::report).toList()));
        }
    }

    /** A report, with the status that it was made from. */
    private record Reading(Report report, ObjectNode status) {
        boolean running() {
            return status.path("running").asBoolean();
        }

        boolean news() {
            return running()
                    || !report.spent().equals(Spend.NONE)
                    || report.underWay() > 0
                    || Stream.of(report.landed(), report.failed(), report.waiting())
                            .anyMatch(list -> !list.isEmpty());
        }
    }

    private static Reading read(Project project, Duration back) {
        Config config = Config.load(project);
        ObjectNode written = StatusReader.read(project);
        Status status = JsonRecords.read(written, Status.class)
                .orElseThrow(
                        () -> new BadInput(".noodle/" + Status.FILE + " is damaged. Delete it, and it is made anew."));
        try (OpenProject open = OpenProject.open(project, config)) {
            ProjectRepo repo = open.repo();
            // A commit's time has only seconds.
            Instant earliest = repo.clock().instant().minus(back).truncatedTo(ChronoUnit.SECONDS);
            return new Reading(
                    Report.of(
                            earliest,
                            LandingHistory.of(repo).since(earliest),
                            open.orders(),
                            new SpendingLog(project).since(earliest),
                            status,
                            Needs.of(status, project, config)),
                    written);
        }
    }

    private void print(Project project, Reading reading, Duration back) {
        ReportText.lines(reading.report(), Durations.format(back), reading.running(), columns(), all)
                .forEach(cli.shell::print);
        int left = StatusReader.notePending(project, reading.status());
        if (left > 0) {
            cli.shell.tell("This does not yet show " + Plurals.of(left, "command") + " left for the next start.");
        }
    }
}
