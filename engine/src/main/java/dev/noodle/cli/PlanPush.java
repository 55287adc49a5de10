package dev.noodle.cli;

import dev.noodle.brain.plans.Plan;
import dev.noodle.config.Config;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.Programs;
import dev.noodle.trackers.TrackerFailure;
import dev.noodle.trackers.mirror.PlanPublisher;
import org.jspecify.annotations.Nullable;

/** Posts a plan to its ticket, for {@code plan approve --push}. The approval stands whatever becomes of it. */
final class PlanPush {
    private PlanPush() {}

    static int run(Cli cli, Config config, Plan plan, @Nullable String ticket) {
        try {
            cli.shell.print("Posted it to " + PlanPublisher.push(cli.project(), config, plan, ticket));
            return 0;
        } catch (TrackerFailure | BadInput e) {
            cli.shell.tell("The plan is approved, but it was not posted. " + Failures.describe(e));
            cli.shell.tell("To try again, type: noodle plan approve " + Programs.word(plan.name()) + " --push"
                    + (ticket == null ? "" : " --ticket " + Programs.word(ticket)));
            return Cli.FAILED;
        }
    }
}
