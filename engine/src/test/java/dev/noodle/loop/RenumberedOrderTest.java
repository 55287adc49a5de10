package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenumberedOrderTest {
    @ParameterizedTest
    @CsvSource({"Drop the table, 1", "Drop the table at last, 2"})
    void mendedReferencesCostARunningOrderNoSessionAsNewWordsDo(String words, int sessions) {
        SampleLoop loop = new SampleLoop("", "3. [x] Copy\n5. [ ] Drop the table, depends on #3\n");
        loop.pass();
        loop.save("4. [x] Copy\n5. [ ] " + words + ", depends on #4\n");
        loop.pass();
        loop.pass(Duration.ofMinutes(1));
        assertThat(loop.order("todo-5").assignment().title()).endsWith("depends on #4");
        loop.work("todo-5", "drop.sql");
        loop.pass();
        assertThat(loop.started).hasSize(sessions);
    }
}
