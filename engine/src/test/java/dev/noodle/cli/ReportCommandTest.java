package dev.noodle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.e2e.TestProject;
import org.junit.jupiter.api.Test;

class ReportCommandTest extends InProcess {
    @Test
    void whatIsBlockedShowsAlthoughNoLoopHasLeftAStatus() {
        TestProject p = bare("1. [ ] Vague #blocked\n2. [ ] Later #hold\n");
        assertThat(json(p, 0, "report").path("failed").findValuesAsText("title"))
                .containsExactly("Vague");
        assertThat(run(p, 2, "report", "--since", "yesterday").err()).contains("such as 12h");
    }
}
