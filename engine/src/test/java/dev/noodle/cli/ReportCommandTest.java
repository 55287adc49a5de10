package dev.noodle.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.e2e.TestProject;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReportCommandTest extends InProcess {
    @Test
    void whatIsBlockedShowsAlthoughNoLoopHasLeftAStatus() {
        TestProject p = bare("1. [ ] Vague #blocked\n2. [ ] Later #hold\n");
        assertThat(json(p, 0, "report").path("failed").findValuesAsText("title"))
                .containsExactly("Vague");
        assertThat(run(p, 2, "report", "--since", "yesterday").err()).contains("such as 12h");
    }

    @Test
    void theCommandForTheRestCoversTheSameTime() {
        TestProject p = bare(IntStream.rangeClosed(1, 12)
                .mapToObj(i -> i + ". [ ] Task " + i + " #blocked\n")
                .collect(joining()));

        assertThat(run(p, 0, "report").out()).contains("The rest: noodle report --all. ");
        assertThat(run(p, 0, "report", "--since", "3 days").out())
                .contains("The rest: noodle report --all --since 72h. ");
    }
}
