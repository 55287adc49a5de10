package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.trackers.standin.LinearStandIn;
import dev.noodle.trackers.standin.StandIn;
import org.junit.jupiter.api.Test;

/** The real loop on a board that has statuses. */
class BoardIT extends ProjectFixture {
    @Test
    void aTicketMovesWithItsWork() {
        try (StandIn board = new LinearStandIn()) {
            String key = board.open(StandIn.MAINTAINER, "Add a health route", "");
            TestProject p = project(0, "await go; work")
                    .set("mode", "'supervised'")
                    .set("tracker.kind", "'linear'")
                    .set("tracker.project", "'ENG'")
                    .set("tracker.base_url", "'" + board.url() + "'")
                    .set("tracker.token_env", "'BOARD_TOKEN'")
                    .set("tracker.statuses.started", "'In Progress'")
                    .set("tracker.statuses.in_review", "'In Review'")
                    .commit();
            p.environment.putAll(board.environment());
            Process loop = p.start("start");

            p.until("it is started", () -> board.status(key).equals("In Progress"));
            p.signal("go");
            p.until("it is in review", () -> board.status(key).equals("In Review"));
            assertThat(board.labels(key)).containsExactly("In Review");
            p.noodle("review", "accept", "1");
            p.until("it is done", () -> board.status(key).equals("Done"));

            p.end(loop, false);
            assertThat(p.landings()).containsExactly("todo-1");
            assertThat(board.labels(key)).isEmpty();
        }
    }
}
