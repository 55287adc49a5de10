package dev.noodle.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.noodle.e2e.TestProject;
import dev.noodle.schedule.SampleProject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BudgetSharesTest {
    private final List<Order> orders = new ArrayList<>();
    private SampleProject sample;
    private Spend today = Spend.NONE;
    private int sessions;

    private void setUp(String settings, int count) {
        sample = new SampleProject()
                .write(".noodle.toml", "mode = 'auto'\n" + settings)
                .todos(TestProject.todos(count));
        IntStream.rangeClosed(1, count).forEach(id -> orders.add(sample.orderFor(Integer.toString(id))));
    }

    private Policy policy() {
        return new Policy(sample.snapshot().config(), today, SampleProject.NOW);
    }

    private BudgetShares shares() {
        return new BudgetShares(policy(), orders);
    }

    private void apply(int index, Event event) {
        orders.set(index, Transitions.apply(orders.get(index), event, policy()).order());
    }

    private double start(int index) {
        double share = shares().share(orders.get(index), 0).orElseThrow();
        apply(index, new Event.Dispatched(0, "s" + ++sessions, "claude", null, "process", share));
        return share;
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
    void aSessionThatStartsAloneLeavesHalfForLaterWork() {
        setUp("limits.day_usd = 20", 1);

        assertThat(start(0)).isEqualTo(10.0);
    }

    @Test
    void anOrdersOwnCapLeavesTheRestOfTheDayToOthers() {
        setUp("limits.day_usd = 20\nlimits.order_usd = 2", 2);

        assertThat(List.of(start(0), start(1))).containsOnly(2.0);
    }

    @Test
    void withoutACapThereIsNothingToShare() {
        setUp("", 1);

        assertThat(shares().share(orders.get(0), 0)).isEmpty();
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
