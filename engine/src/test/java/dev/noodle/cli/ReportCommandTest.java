package dev.noodle.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.e2e.TestProject;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.status.SampleStatus;
import dev.noodle.team.TeamView;
import java.time.Duration;
import java.util.List;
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

    @Test
    void aChannelThatFailsShowsUntilANoticeGetsThroughOrItIsRemoved() {
        TestProject p = bare("");
        String plain = p.read(".noodle.toml");
        p.set("notify.command", "'test -e mended || { echo No route to the pager; exit 3; }'");
        tell(p);
        String failure = "Notices don't get through by notify.command";
        for (String command : List.of("status", "report")) {
            TestProject.Result shown = run(p, 0, command);
            assertThat((shown.out() + shown.err()).replaceAll("\\s+", " "))
                    .contains(failure, "No route to the pager")
                    .doesNotContain("Nothing needs you");
            assertThat(Json.texts(json(p, 0, command).path("warnings")))
                    .singleElement()
                    .asString()
                    .startsWith(failure);
        }

        String failing = p.read(".noodle.toml");
        assertThat(json(p.write(".noodle.toml", plain), 0, "status").path("warnings"))
                .isEmpty();

        tell(p.write(".noodle.toml", failing).write("mended", ""));
        assertThat(json(p, 0, "status").path("warnings")).isEmpty();
        assertThat(run(p, 0, "report").out()).contains("Nothing needs you");
    }

    private static void tell(TestProject p) {
        Project project = new Project(p.directory, p.environment);
        Config config = Config.load(project);
        LazyNotifier notices = new LazyNotifier(project, () -> config, new SecretMasker(project), warning -> {});
        notices.stopped("The loop has stopped", "It was told to.");
        notices.finish(Duration.ofMinutes(1));
    }

    @Test
    void theReportHasTheLoopsWarningsButForThoseThatWaitForAPerson() {
        TestProject p = bare("").write(
                        ".noodle/status.json",
                        Json.line(((ObjectNode) JsonRecords.tree(new SampleStatus().build()))
                                .put("running", false)
                                .set(
                                        "warnings",
                                        Json.array(
                                                List.of("Todo 3 is now todo 4.", TeamView.WAITS + "It is offline.")))));
        assertThat(run(p, 0, "report").out())
                .contains("Warnings (1)\n  Todo 3 is now todo 4.")
                .containsOnlyOnce("It is offline.");
    }
}
