package dev.noodle.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Project;
import dev.noodle.files.Json;
import dev.noodle.files.Plurals;
import dev.noodle.setup.ConfigFix;
import dev.noodle.setup.Doctor;
import dev.noodle.setup.DoctorCheck;
import dev.noodle.setup.GateTrial;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "doctor", description = "Check the project and its tools. Exits 1 if something would stop work.")
final class DoctorCommand implements Callable<Integer> {
    private final Cli cli;

    @Option(names = "--fix", description = "Add the recommended settings that .noodle.toml lacks, and show the change.")
    boolean fix;

    @Option(names = "--gates", description = "Also run setup and the gates, on the last commit in a fresh worktree.")
    boolean gates;

    @Mixin
    JsonOption json = new JsonOption();

    DoctorCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public Integer call() {
        List<String> fixed = fix ? fix() : List.of();
        List<DoctorCheck> checks = new ArrayList<>();
        Consumer<DoctorCheck> found = check -> {
            checks.add(check);
            if (!json.wanted) {
                show(check);
            }
        };
        Doctor.examine(cli.project(), found);
        if (gates) {
            GateTrial.run(cli.project(), Signals::onStop, found);
        }

        long problems = count(checks, DoctorCheck.Level.PROBLEM);
        if (json.wanted) {
            ObjectNode result = Json.object().put("ok", problems == 0);
            ArrayNode list = result.putArray("checks");
            checks.forEach(check -> list.addObject()
                    .put("name", check.name())
                    .put("status", check.level().word())
                    .put("message", check.message()));
            cli.shell.print(fix ? result.set("fixed", Json.array(fixed)) : result);
        } else {
            cli.shell.print(
                    problems == 0
                            ? "\nNothing was found that would stop work."
                            : "\n" + Plurals.of(problems, "problem") + " would stop work.");
            if (count(checks, DoctorCheck.Level.ADVICE) > 0) {
                cli.shell.print("To add the recommended settings, type: noodle doctor --fix");
            }
        }
        return problems == 0 ? 0 : Cli.FAILED;
    }

    /** Further lines are a program's output, which needs the whole width. */
    private void show(DoctorCheck check) {
        String[] lines = check.message().split("\n", 2);
        cli.shell.table(List.of(
                List.of(TableText.padded(check.level().word(), 7), TableText.padded(check.name(), 13), lines[0])));
        if (lines.length > 1) {
            cli.shell.print(lines[1]);
        }
    }

    private static long count(List<DoctorCheck> checks, DoctorCheck.Level level) {
        return checks.stream().filter(check -> check.level() == level).count();
    }

    /** Gives the keys that were added. */
    private List<String> fix() {
        cli.refuseInSession("doctor --fix");
        ConfigFix made = ConfigFix.apply(cli.project());
        Consumer<String> show = json.wanted ? cli.shell::tell : cli.shell::print;
        show.accept(
                made.keys().isEmpty()
                        ? Project.CONFIG + " lacks no recommended setting.\n"
                        : "Added to " + Project.CONFIG + ", for you to commit:\n\n" + made.diff());
        return made.keys();
    }
}
