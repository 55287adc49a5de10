package dev.noodle.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.schedule.SampleProject;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class JsonRecordsTest {
    record Part(
            String fullName, List<String> tags, @Nullable Double usd) {}

    record Whole(
            Part main,
            @Nullable Part spare,
            List<Part> parts,
            Map<String, Part> named,
            DayOfWeek day,
            Duration time,
            Instant at,
            long count,
            boolean done) {}

    private static final Part EMPTY = new Part("", List.of(), null);

    @Test
    void whatIsAbsentGetsItsDefaultAtAnyDepth() {
        assertThat(JsonRecords.read(SampleProject.json("{'parts':[{'tags':null}],'named':{'a':{}}}"), Whole.class))
                .contains(new Whole(
                        EMPTY,
                        null,
                        List.of(EMPTY),
                        Map.of("a", EMPTY),
                        DayOfWeek.MONDAY,
                        Duration.ZERO,
                        Instant.EPOCH,
                        0,
                        false));
    }

    @Test
    void theCompactFormLeavesOutOnlyWhatComesBack() {
        Whole whole = new Whole(
                EMPTY,
                EMPTY,
                List.of(new Part("a", List.of(), 0.0)),
                Map.of(),
                DayOfWeek.MONDAY,
                Duration.ZERO,
                Instant.EPOCH,
                0,
                false);

        assertThat(JsonRecords.compact(whole))
                .isEqualTo(SampleProject.json("{'spare':{},'parts':[{'full_name':'a','usd':0.0}],'day':'MONDAY'}"));
        assertThat(JsonRecords.read(JsonRecords.compact(whole), Whole.class)).contains(whole);
    }

    @Test
    void aValueOfTheWrongKindIsNoRecord() {
        assertThat(JsonRecords.read(SampleProject.json("{'at':'soon'}"), Whole.class))
                .isEmpty();
        assertThat(JsonRecords.read(SampleProject.json("{'parts':3}"), Whole.class))
                .isEmpty();
    }
}
