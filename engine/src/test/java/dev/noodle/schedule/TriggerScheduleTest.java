package dev.noodle.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.Json;
import dev.noodle.skills.Skill;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TriggerScheduleTest {
    private static final Instant NOW = SampleProject.NOW;

    private final SampleProject sample = new SampleProject();

    private Skill skill(String schedule) {
        return sample.skill("s", "schedule: " + schedule)
                .snapshot()
                .skills()
                .find("s")
                .orElseThrow();
    }

    private TriggerSchedule restarted() {
        return new TriggerSchedule(sample.project);
    }

    @Test
    void anIntervalFiresAtOnceAndCatchesUpOnce() {
        Skill skill = skill("every 10m");
        assertThat(restarted().next(skill, NOW)).contains(NOW);
        restarted().fired(skill, NOW);

        Instant later = NOW.plus(Duration.ofDays(1));
        assertThat(restarted().next(skill, later)).contains(NOW.plusSeconds(600));
        restarted().fired(skill, later);
        assertThat(restarted().next(skill, later)).contains(later.plusSeconds(600));
        assertThat(restarted().next(skill("every 1h"), later))
                .as("a new schedule starts afresh")
                .contains(later);
    }

    @Test
    void aCronLineCountsFromWhenItWasFirstSeen() {
        Skill skill = skill("*/5 * * * *");
        restarted().see(List.of(skill), NOW.plusSeconds(1));

        assertThat(restarted().next(skill, NOW.plus(Duration.ofDays(3)))).contains(NOW.plusSeconds(300));
    }

    @Test
    void theLatestFiftyEventsOutlastARestartAndGoToOneOrder() {
        Skill skill = skill("on ci.failed");
        TriggerSchedule triggers = restarted();
        triggers.record(List.of(skill), "ci.passed", Json.object(), NOW);
        assertThat(triggers.next(skill, NOW)).isEmpty();

        IntStream.rangeClosed(1, 51)
                .forEach(run -> triggers.record(
                        List.of(skill), "ci.failed", Json.object().put("run", run), NOW));

        assertThat(restarted().next(skill, NOW)).contains(NOW);
        assertThat(restarted().cause(skill, NOW))
                .contains("{\"run\":2}", "{\"run\":51}")
                .doesNotContain("{\"run\":1}");
        restarted().fired(skill, NOW);
        assertThat(restarted().next(skill, NOW)).isEmpty();
    }

    @Test
    void aFileThatAPowerCutLeftFullOfZerosCountsAsNone() {
        sample.write(".noodle/triggers.json", "\0".repeat(64));

        assertThat(restarted().next(skill("every 10m"), NOW)).contains(NOW);
    }
}
