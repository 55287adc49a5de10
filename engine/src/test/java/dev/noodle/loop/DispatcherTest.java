package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.e2e.TestProject;
import dev.noodle.orders.Event;
import dev.noodle.orders.Spend;
import dev.noodle.orders.StageReport;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who gets a session, and when. */
class DispatcherTest {
    private static final String THREE = "1. [ ] One\n2. [ ] Two\n3. [ ] Three\n";

    @Test
    void slotsAreFilledInOrderAndAnOrderThatHasBegunGoesBeforeANewOne() {
        SampleLoop loop = new SampleLoop("concurrency.max_concurrency = 2\nlimits.retry_delay = '0s'", THREE);
        loop.pass();
        assertThat(loop.reason("3")).startsWith("It is in line until a running session ends");
        loop.end("todo-2", StageReport.Outcome.FAILED);
        loop.pass();
        assertThat(loop.started).containsExactly("todo-1", "todo-2", "todo-2");
    }

    @Test
    void aFailedSessionWaitsOutADelayThatDoubles() {
        SampleLoop loop = new SampleLoop("limits.retry_delay = '5s'", "1. [ ] One\n");
        loop.pass();
        for (int seconds : new int[] {5, 10}) {
            loop.end("todo-1", StageReport.Outcome.FAILED);
            Instant due = loop.now.plusSeconds(seconds);
            assertThat(loop.pass(Duration.ofSeconds(seconds - 1)).wake()).isEqualTo(due);
            assertThat(loop.reason("1")).contains("limits.retry_delay");
            loop.pass(Duration.ofSeconds(1));
            assertThat(loop.order("todo-1").running()).hasSize(1);
        }
    }

    @Test
    void aTodoThatIsBeingTypedStartsOnceItIsAtRest() {
        SampleLoop loop = new SampleLoop("", "");
        loop.save("1. [ ] On\n");
        loop.pass(Duration.ofMillis(1500));
        loop.save("1. [ ] One\n");
        loop.pass(Duration.ofMillis(1999));
        assertThat(loop.reason("1")).isEqualTo("It was edited a moment ago.");
        loop.pass(Duration.ofMillis(1));
        assertThat(loop.started).containsExactly("todo-1");
    }

    @Test
    void theDaysCapHoldsEverythingUntilTomorrow() {
        SampleLoop loop = new SampleLoop("limits.day_tokens = 100", THREE);
        loop.state.spend("earlier", new Spend(0, 100), loop.now);
        loop.pass();
        assertThat(loop.reason("1")).startsWith("Today's cap is reached");
        loop.pass(Duration.ofDays(1));
        assertThat(loop.started).hasSize(3);
    }

    @Test
    void ordersThatWaitForAPersonKeepNewOnesBack() {
        SampleLoop loop = new SampleLoop("concurrency.max_concurrency = 1\nconcurrency.max_in_review = 1", THREE);
        loop.pass();
        loop.live.apply("todo-1", new Event.Park("Wait."));
        loop.end("todo-1", StageReport.Outcome.STOPPED);
        loop.pass();
        assertThat(loop.started).containsExactly("todo-1");
        assertThat(loop.reason("2")).contains("max_in_review");
    }

    @ParameterizedTest
    @CsvSource({"FAILED, failed", "SUCCEEDED, blocked"})
    void fiveFruitlessOrdersInARowPauseTheLoop(StageReport.Outcome outcome, String state) {
        SampleLoop loop = new SampleLoop("concurrency.max_concurrency = 1\nlimits.attempts = 1", TestProject.todos(7));
        for (int todo = 1; todo <= 5; todo++) {
            assertThat(loop.events).doesNotContain("loop.paused");
            loop.pass();
            loop.end("todo-" + todo, outcome);
            assertThat(loop.order("todo-" + todo).state()).isEqualTo(state);
        }
        loop.pass();
        assertThat(loop.started).hasSize(5);
        assertThat(loop.reason("6")).contains("5 orders in a row");
    }
}
