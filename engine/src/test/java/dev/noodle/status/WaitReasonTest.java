package dev.noodle.status;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.TimeZone;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaitReasonTest {
    @ParameterizedTest
    @CsvSource({
        "Europe/Berlin, 2026-03-29T00:59:59Z, 2026-03-29T12:00:00Z, at 01:59:59",
        "Europe/Berlin, 2026-03-29T01:00:00Z, 2026-03-29T12:00:00Z, at 03:00:00",
        "Asia/Kolkata, 2026-03-29T18:29:00Z, 2026-03-29T18:31:00Z, on Sun 29 Mar at 23:59",
        "America/St_Johns, 2026-01-02T03:00:00Z, 2026-01-01T12:00:00Z, at 23:30:00"
    })
    void aTimeIsLocalAndNamesItsDayUnlessThatIsToday(ZoneId zone, Instant time, Instant now, String words) {
        assertThat(WaitReason.clock(time, now, TimeZone.getTimeZone(zone))).isEqualTo(words);
    }
}
