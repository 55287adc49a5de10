package dev.noodle.team;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.brain.plans.PlanImporter;
import dev.noodle.brain.plans.PlanSource;
import dev.noodle.trackers.standin.GitHubStandIn;
import dev.noodle.trackers.standin.PullsStandIn;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Here {@code main} is Noodle's own branch, and pull requests go to {@code trunk}. */
class BrainOnlyPartTest extends TeamFixture {
    @ParameterizedTest
    @CsvSource({"specs/loans/tasks.md, 1", "brain/loans/tasks.md, 0"})
    void anImportedPlanThatEndsInTheBrainHasAPullRequestOnlyIfItsTicksNeedOne(String tasks, int pulls) {
        p = project("1. [ ] Loans [[plans/loans]]\n", "echo Noted >brain/note.md");
        try (GitHubStandIn hub = new GitHubStandIn(p.top.resolve("origin.git"))) {
            p.write(tasks, "## 1. Model\n\n- [ ] 1.1 Write it down\n");
            PlanImporter.run(PlanSource.at(p.directory, p.directory.resolve(tasks)), p.directory.resolve("brain"));
            teamWithPulls(hub);
            drain("ann");
            assertThat(hub.pulls().numbers()).hasSize(pulls);

            hub.pulls().numbers().forEach(number -> hub.pulls().merge(number, PullsStandIn.Method.SQUASH));
            drain("ann");
            assertThat(clones.remote().git("show", (pulls == 0 ? "main:" : "trunk:") + tasks))
                    .contains("[x] 1.1");
            assertThat(clones.remote().git("show", "main:brain/note.md")).contains("Noted");
            assertThat(clones.remoteTodos()).contains("[x] Loans");
            assertThat(p.calls()).hasSize(1);
        }
    }
}
