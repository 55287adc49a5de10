package dev.noodle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.e2e.TestProject;
import org.junit.jupiter.api.Test;

class StatusCommandTest extends InProcess {
    @Test
    void aStoppedLoopsStatusOwnsUpToCommandsThatItHasNotHeard() {
        TestProject p = bare(TestProject.todos(1));
        assertThat(run(p, 0, "status").out()).doesNotContain("left for");
        run(p, 0, "cancel", "1");
        run(p, 0, "pause");
        assertThat(run(p, 0, "status").out()).contains("2 commands left for the next start");
    }

    @Test
    void aSlipOfTheFingerGetsEveryNearCommand() {
        assertThat(run(bare(""), 2, "stauts").err()).containsPattern("Did you mean .*status");
    }
}
