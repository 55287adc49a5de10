package dev.noodle.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.agents.Cost;
import dev.noodle.agents.SessionResult;
import dev.noodle.loop.ProviderHealth;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.orders.Spend;
import dev.noodle.orders.TransitionFacts;
import dev.noodle.orders.Transitions;
import dev.noodle.schedule.SampleProject;
import dev.noodle.schedule.Snapshot;
import dev.noodle.status.CostWarnings;
import dev.noodle.status.Status;
import dev.noodle.status.WaitReason;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The pauses and sums that the loop remembers. */
class LoopStateTest {
    private static final Instant NOW = SampleProject.NOW;

    private final SampleProject sample = new SampleProject();
    private final LoopState state = new LoopState(sample.project);

    private LoopState restarted() {
        state.save();
        return new LoopState(sample.project);
    }

    @Test
    void eachSessionCountsOnceAndOnlyOnItsDay() {
        state.spend("a", new Spend(1, 10), NOW);
        LoopState next = restarted();
        next.spend("a", new Spend(1, 10), NOW);
        next.spend("b", new Spend(2, 20), NOW);

        assertThat(next.today(NOW)).isEqualTo(new Spend(3, 30));
        assertThat(next.today(NOW.plus(Duration.ofDays(1)))).isEqualTo(Spend.NONE);
    }

    @ParameterizedTest
    @CsvSource({"3600, 3601", "-10, 1", "-3600, 900", ", 900"})
    void aUsageLimitLastsUntilAResetThatCanBeBelieved(Long reset, long pause) {
        new ProviderHealth(sample.project, state)
                .sessionEnded(
                        "claude",
                        new SessionResult(
                                SessionResult.Kind.USAGE_LIMIT,
                                "",
                                Cost.UNKNOWN,
                                0,
                                Duration.ZERO,
                                reset == null ? null : NOW.plusSeconds(reset),
                                List.of(),
                                List.of()),
                        new TransitionFacts(sample.snapshot().config(), Spend.NONE, NOW));

        ProviderHealth health = new ProviderHealth(sample.project, restarted());

        assertThat(health.pauses(NOW)).extracting(Status.ProviderPause::until).containsExactly(NOW.plusSeconds(pause));
        assertThat(health.pauses(NOW.plusSeconds(pause))).isEmpty();
    }

    @Test
    void aTimeOnAnotherDayNamesTheDay() {
        Instant noon = LocalDate.of(2026, 3, 2)
                .atTime(12, 0)
                .atZone(ZoneId.systemDefault())
                .toInstant();

        assertThat(WaitReason.clock(noon.plusSeconds(90), noon)).isEqualTo("at 12:01:30");
        assertThat(WaitReason.clock(noon.plus(Duration.ofDays(2)), noon)).isEqualTo("on Wed 4 Mar at 12:00");
    }

    @Test
    void aDollarCapNamesEveryProviderAndModelThatItMayNotSee() {
        Snapshot snapshot = sample.write(
                        ".noodle.toml",
                        "mode = 'auto'\nlimits.day_usd = 5\nrouting.skills.verify.provider = 'codex'\nprices.mended = {input = 1, output = 1}")
                .todos("1. [ ] One\n")
                .snapshot();
        Order running = Transitions.apply(
                        sample.orderFor("1"),
                        new Event.Dispatched(0, "s", "gemini", "gemini-99", "process", null),
                        new TransitionFacts(snapshot.config(), Spend.NONE, NOW))
                .order();

        assertThat(CostWarnings.of(snapshot.config(), List.of(running), List.of("seen", "mended")))
                .extracting(warning -> warning.split(",", 2)[0])
                .containsExactly(
                        "No price is known for the model gemini-99",
                        "No price is known for the model seen",
                        "codex chooses its own model");
    }
}
