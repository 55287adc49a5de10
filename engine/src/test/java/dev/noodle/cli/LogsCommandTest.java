package dev.noodle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.landing.LandingFixture;
import dev.noodle.state.SessionIds;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class LogsCommandTest extends LandingFixture {
    private void session(String order, String output) {
        p.write(".noodle/sessions/" + SessionIds.newId(order, Instant.now()) + "/stdout.log", output + "\n");
    }

    @Test
    void aTodosNumberLeadsToTheOrderThatLandedItWhateverItsId() {
        p.commit();
        start();
        land(finished("todo-1-2", 1, "echo work >work.txt; git add .; git commit -qm work"));
        session("todo-1-2", "its own words");
        assertThat(InProcess.run(p, 0, "logs", "1").out()).contains("its own words");

        session("todo-1", "of an earlier todo");
        assertThat(InProcess.run(p, 0, "logs", "1").out()).contains("its own words");
        assertThat(InProcess.run(p, 0, "logs", "todo-1").out()).contains("of an earlier todo");
    }
}
