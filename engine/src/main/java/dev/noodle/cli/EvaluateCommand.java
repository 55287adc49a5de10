package dev.noodle.cli;

import static java.util.Objects.requireNonNull;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.evaluation.Evaluation;
import dev.noodle.evaluation.EvaluationHalted;
import dev.noodle.files.Failures;
import dev.noodle.state.OpenProject;
import dev.noodle.status.CostWarnings;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "evaluate",
        description = "Try a skill against a variant of it, in " + Evaluation.CALLS
                + " model calls. A variant that wins is proposed in the brain; the skill is not changed.")
final class EvaluateCommand implements Callable<Integer> {
    @ParentCommand
    @Nullable
    SkillsCommand parent;

    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The skill. Default: the next in turn.")
    @Nullable
    String name;

    @Override
    public Integer call() {
        Cli cli = requireNonNull(parent).cli;
        Project project = cli.project();
        Config config = Config.load(project);
        try (OpenProject opened = OpenProject.open(project, config)) {
            Evaluation evaluation = new Evaluation(opened, name);
            CostWarnings.of(config).forEach(cli.shell::warn);
            cli.shell.print(evaluation.announcement());
            Signals.onStop(evaluation::stop);
            try {
                cli.shell.print(evaluation.run(cli.workplace(), cli.shell::tell));
                return 0;
            } catch (EvaluationHalted halt) {
                cli.shell.print("The evaluation was not finished. " + Failures.describe(halt));
                // Under a trigger a failure is tried again, which is the last thing that a cap should cause.
                return halt.capped() && cli.inSession() ? 0 : Cli.FAILED;
            } finally {
                cli.shell.print("Spent: " + TerminalLog.spending(evaluation.spent()) + ".");
            }
        }
    }
}
