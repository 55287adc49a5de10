package dev.noodle.orders;

import static java.util.Objects.requireNonNullElseGet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.noodle.config.Config;
import dev.noodle.e2e.TestProject;
import dev.noodle.schedule.SampleProject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BudgetSharesTest {
    private final List<Order> orders = new ArrayList<>();
    private SampleProject sample;
    private Spend today = Spend.NONE;
    private int sessions;
    private Config.@Nullable Cap scheduler;

    private void setUp(String settings, int count) {
        sample = new SampleProject()
                .write(".noodle.toml", "mode = 'auto'\n" + settings)
                .todos(TestProject.todos(count));
        IntStream.rangeClosed(1, count).forEach(id -> orders.add(sample.orderFor(Integer.toString(id))));
    }

    private TransitionFacts policy() {
        return new TransitionFacts(sample.snapshot().config(), today, SampleProject.NOW);
    }

    private BudgetShares shares() {
        return new BudgetShares(policy(), orders, scheduler);
    }

    private void apply(int index, Event event) {
        orders.set(index, Transitions.apply(orders.get(index), event, policy()).order());
    }

    private double start(int index) {
        Config.Cap share = shares().share(orders.get(index), 0);
        apply(index, new Event.Dispatched(0, "s" + ++sessions, "claude", null, "process", share));
        return requireNonNullElseGet(share.usd(), () -> share.tokens().doubleValue());
    }

    private void stop(int index, double part) {
        Stage.Session session = orders.get(index).stages().get(0).session();
        double usd = session.allowance() * part;
        today = today.plus(new Spend(usd, 0));
        StageReport report = new StageReport(
                StageReport.Outcome.STOPPED,
                "",
                null,
                null,
                usd,
                false,
                0,
                Duration.ofSeconds(1),
                null,
                null,
                List.of(),
                List.of(),
                List.of());
        apply(index, new Event.SessionEnded(session.id(), report));
    }

    @Test
    void sessionsThatStartTogetherSplitTheDay() {
        setUp("limits.day_usd = 20", 6);

        assertThat(List.of(start(0), start(1), start(2), start(3))).containsOnly(5.0);
        stop(0, 0.4);
        assertThat(start(4)).isEqualTo(3.0);
        stop(1, 1);
        assertThat(shares().taken(orders.get(1)))
                .contains("What is left of limits.day_usd is set aside for the sessions that are running.");
        stop(2, 0);
        assertThat(shares().taken(orders.get(1))).isEmpty();
    }

    @Test
    void aSessionThatStartsAloneLeavesAsMuchForEachOtherSlot() {
        setUp("limits.day_usd = 20", 1);

        assertThat(start(0)).isEqualTo(5.0);
    }

    @Test
    void aSessionWithoutAShareDoesNotMakeAnotherOneLarger() {
        setUp("limits.day_usd = 60\nconcurrency.max_concurrency = 2", 2);
        apply(0, new Event.Dispatched(0, "nap", "shell", null, "process", new Config.Cap(null, null)));

        assertThat(start(1)).isEqualTo(30.0);
    }

    @Test
    void theLastOfACapStillFillsEverySlot() {
        setUp("limits.day_usd = 20", 4);
        today = new Spend(19, 0);

        for (int index = 0; index < 4; index++) {
            assertThat(shares().dayTaken()).isEmpty();
            assertThat(start(index)).isEqualTo(0.25);
        }
    }

    @Test
    void tokensAreSharedAsDollarsAre() {
        setUp("limits.day_tokens = 1000", 5);

        assertThat(List.of(start(0), start(1), start(2), start(3))).containsOnly(250.0);
        assertThat(shares().dayTaken().orElseThrow()).contains("limits.day_tokens");
    }

    @Test
    void theSchedulingAgentHoldsAShareThatGrowsWhenItFails() {
        setUp("limits.day_usd = 20\nlimits.order_tokens = 70", 4);
        assertThat(shares().schedulerShare(1)).isEqualTo(new Config.Cap(8.0, 70L));
        assertThat(shares().schedulerShare(9)).isEqualTo(new Config.Cap(20.0, 70L));

        scheduler = shares().schedulerShare(0);

        assertThat(scheduler).isEqualTo(new Config.Cap(4.0, 70L));
        assertThat(List.of(start(0), start(1), start(2), start(3))).containsOnly(4.0);
    }

    @Test
    void anOrdersOwnCapLeavesTheRestOfTheDayToOthers() {
        setUp("limits.day_usd = 20\nlimits.order_usd = 2", 2);

        assertThat(List.of(start(0), start(1))).containsOnly(2.0);
    }

    @Test
    void withoutACapThereIsNothingToShare() {
        setUp("", 1);

        assertThat(shares().share(orders.get(0), 0)).isEqualTo(new Config.Cap(null, null));
        assertThat(shares().taken(orders.get(0))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void theWholeCapCanBeSpentAndNoMore(int slots) {
        setUp("limits.day_usd = 10\nconcurrency.max_concurrency = " + slots, slots);
        Random random = new Random(slots);

        for (int step = 0; step < 1_000; step++) {
            int index = random.nextInt(slots);
            Order order = orders.get(index);
            if (!order.running().isEmpty()) {
                stop(index, random.nextBoolean() ? 1 : random.nextDouble());
            } else if (policy().capped(order).or(() -> shares().taken(order)).isEmpty()) {
                assertThat(start(index)).isPositive();
            }
        }

        assertThat(today.usd()).isCloseTo(10, within(1e-9));
    }
}
