package dev.noodle.skills;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TriggerTest {
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
    private static final Instant SEEN = Instant.parse("2026-03-02T10:02:30.500Z");

    private final List<String> warnings = new ArrayList<>();

    private Optional<Trigger> read(String schedule) {
        return TriggerParser.trigger(schedule, warnings::add);
    }

    @Test
    void anIntervalFiresAtOnceAndThenCountsFromTheLastRun() {
        Trigger trigger = read("Every  10 minutes").orElseThrow();
        assertThat(trigger.next(null, SEEN, BERLIN)).contains(SEEN);
        assertThat(trigger.next(SEEN.plusSeconds(9000), SEEN, BERLIN)).contains(SEEN.plusSeconds(9600));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            */5 * * * *     |                          | 2026-03-02T10:05:00Z
            */5 * * * *     | 2026-03-02T10:05:00.200Z | 2026-03-02T10:10:00Z
            */5 * * * *     | 2026-03-09T00:01:00Z     | 2026-03-09T00:05:00Z
            0 9 * * mon-fri | 2026-03-27T08:00:00Z     | 2026-03-30T07:00:00Z
            0 0 * * 7       |                          | 2026-03-07T23:00:00Z
            0 0 20 * 3      |                          | 2026-03-03T23:00:00Z
            0 0 29 2 *      |                          | 2028-02-28T23:00:00Z
            @daily          |                          | 2026-03-02T23:00:00Z
            """)
    void aCronLineFiresInLocalTime(String line, Instant lastFired, Instant next) {
        assertThat(read(line).orElseThrow().next(lastFired, SEEN, BERLIN)).contains(next);
    }

    @Test
    void anEventIsNeverDueByTheClock() {
        assertThat(read("on ci.failed")).contains(new Trigger.On("ci.failed"));
        assertThat(new Trigger.On("ci.failed").next(null, SEEN, BERLIN)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "When the backlog is long",
                "every time a plan lands",
                "on demand",
                "on Fridays after lunch",
                "2 or 3 times a week",
                "every 3 orders that land"
            })
    void proseIsNoTrigger(String schedule) {
        assertThat(read(schedule)).isEmpty();
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "every 10x",
                "every 10",
                "every 0s",
                "61 * * * *",
                "* * * *",
                "0 0 * * * *",
                "0 0 30 2 *",
                "*/0 * * * *",
                "0 9 * * funday",
                "1- * * * *"
            })
    void aNearMissWarns(String schedule) {
        assertThat(read(schedule)).isEmpty();
        assertThat(warnings).singleElement().asString().startsWith("the schedule '" + schedule + "' never fires");
    }
}
