package dev.noodle.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.Json;
import dev.noodle.files.Plurals;
import dev.noodle.setup.Doctor;
import dev.noodle.setup.DoctorCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "doctor", description = "Check the project and its tools. Exits 1 if something would stop work.")
final class DoctorCommand implements Callable<Integer> {
    private final Cli cli;

    @Mixin
    JsonOption json = new JsonOption();

    DoctorCommand(Cli cli) {
        this.cli = cli;
    }

    @Override
    public Integer call() {
        List<DoctorCheck> checks = new ArrayList<>();
        Doctor.examine(cli.project(), check -> {
            checks.add(check);
            if (!json.wanted) {
                cli.shell.print(String.format(
                        Locale.ROOT, "%-7s  %-13s  %s", check.level().word(), check.name(), check.message()));
            }
        });
        long problems = checks.stream()
                .filter(check -> check.level() == DoctorCheck.Level.PROBLEM)
                .count();
        if (json.wanted) {
            ObjectNode result = Json.object().put("ok", problems == 0);
            ArrayNode list = result.putArray("checks");
            checks.forEach(check -> list.addObject()
                    .put("name", check.name())
                    .put("status", check.level().word())
                    .put("message", check.message()));
            cli.shell.print(result);
        } else {
            cli.shell.print(
                    problems == 0
                            ? "\nNothing was found that would stop work."
                            : "\n" + Plurals.of(problems, "problem") + " would stop work.");
        }
        return problems == 0 ? 0 : Cli.FAILED;
    }
}
