package dev.noodle.loop.setup;

import dev.noodle.agents.Sessions;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.config.TrackerConfig;
import dev.noodle.files.Counts;
import dev.noodle.files.Failures;
import dev.noodle.landing.Site;
import dev.noodle.landing.Upstream;
import dev.noodle.orders.Assignment;
import dev.noodle.trackers.Tracker;
import dev.noodle.trackers.TrackerFailure;
import dev.noodle.trackers.Trackers;
import dev.noodle.trackers.User;
import dev.noodle.trackers.scripts.Scripts;
import java.util.List;
import java.util.function.Consumer;

/** Whether the board, the remote and the adapter's scripts can be reached. It only reads. */
final class BoardChecks {
    private static final String TRACKER = "tracker";

    private BoardChecks() {}

    static void tracker(Project project, Config config, TrackerConfig board, Consumer<Check> found) {
        try {
            Tracker tracker = Trackers.open(board, project.environment());
            User me = tracker.me();
            String queue = board.mirror()
                    ? "The queue has " + Counts.of(tracker.queue().size(), "ticket") + "."
                    : "Tickets are left alone.";
            if (config.git().pullRequests()) {
                tracker.pullRequests().orElseThrow().find(Assignment.BRANCH_PREFIX + "doctor");
            }
            String trusted = board.allowedUsers().isEmpty() ? me.name() : String.join(", ", board.allowedUsers());
            found.accept(Check.ok(
                    TRACKER,
                    "The token is that of " + me.name() + ". " + queue + " Allowed: " + trusted
                            + ". Writing was not tried."));
        } catch (TrackerFailure e) {
            found.accept(
                    new Check(TRACKER, e.passing() ? Check.Level.WARNING : Check.Level.PROBLEM, Failures.describe(e)));
        }
    }

    static Check remote(Site site) {
        String remote = site.config().git().remote();
        return Upstream.has(site.repository(), site.project(), site.config(), site.target())
                ? Check.ok("remote", remote + " has " + site.target() + ". Pushing was not tried.")
                : Check.problem(
                        "remote",
                        remote + " has no branch " + site.target() + " for pull requests to start from. Push it.");
    }

    static void adapter(Project project, Config config, Consumer<Check> found) {
        try (Sessions sessions = new Sessions(project, () -> config)) {
            List<String> problems = new Scripts(project, sessions.commands(), () -> config).check();
            found.accept(Check.ok("adapter", "The sync script ran. The others were not tried."));
            problems.forEach(problem -> found.accept(Check.warning("adapter", problem)));
        }
    }
}
