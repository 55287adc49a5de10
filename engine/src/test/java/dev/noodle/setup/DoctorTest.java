package dev.noodle.setup;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoctorTest {
    @ParameterizedTest
    @CsvSource({"50,PROBLEM,50 MiB", "500,WARNING,500 MiB", "5000,OK,4 GiB"})
    void freeSpace(long megabytes, DoctorCheck.Level level, String amount) {
        DoctorCheck check = Doctor.disk(megabytes << 20);

        assertThat(check.level()).isEqualTo(level);
        assertThat(check.message()).startsWith(amount);
    }
}
