package dev.noodle.team;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.trackers.standin.GitHubStandIn;
import dev.noodle.trackers.standin.PullsStandIn;
import dev.noodle.trackers.standin.StandIn;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Here {@code main} is Noodle's own branch, and pull requests go to {@code trunk}. */
class TakenOverPullTest extends TeamFixture {
    @Test
    void anotherCloneGoesOnWithAnOpenPullRequestAndTheFirstLeavesItAlone() {
        p = project(1, "work \"call-$N.txt\"");
        try (GitHubStandIn hub = new GitHubStandIn(p.top.resolve("origin.git"))) {
            teamWithPulls(hub);
            drain("ann");
            drain("bob");
            hub.pulls().review(1, StandIn.MAINTAINER, "CHANGES_REQUESTED", "Add another file.");

            drain("bob", Duration.ofDays(8));
            assertThat(hub.pulls().numbers()).containsExactly(1);
            assertThat(clones.remote().files(hub.pulls().headSha(1))).contains("call-1.txt", "call-2.txt");

            assertThat(drain("ann", Duration.ofDays(8)).said()).contains("is claimed by bob");
            assertThat(hub.comments("1").values()).noneMatch(comment -> comment.contains("has stopped"));

            hub.pulls().merge(1, PullsStandIn.Method.SQUASH);
            drain("bob", Duration.ofDays(8));
            assertThat(p.calls()).hasSize(2);
            assertThat(clones.remoteTodos()).contains("[x] Task 1");
        }
    }
}
