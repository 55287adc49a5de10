package dev.noodle.orders;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Runs the core through 10,000 seeded histories. {@link World} checks the invariants on the way. */
class SimulationTest {
    private static final int HISTORIES = 10_000;
    private static final int MOST_STEPS_ALONE = 300;

    /** Every move from one step to another that the core can make. One that is missing here fails too. */
    private static final Map<Order.Step, String> MOVES = Map.of(
            Order.Step.STAGES, "CHECKS GATES LANDING CLOSING RELEASING",
            Order.Step.CHECKS, "STAGES GATES LANDING CLOSING RELEASING",
            Order.Step.GATES, "STAGES CHECKS LANDING CLOSING",
            Order.Step.LANDING, "STAGES CHECKS CLOSING RELEASING",
            Order.Step.CLOSING, "CLOSED GONE",
            Order.Step.CLOSED, "STAGES CHECKS GATES",
            Order.Step.RELEASING, "GONE");

    @Test
    void noOrderLandsTwiceOrUngatedPassesACapOrStopsWithoutAReason() {
        Set<String> seen = new TreeSet<>();
        for (long seed = 0; seed < HISTORIES; seed++) {
            World world = new World(seed, seen);
            try {
                live(world);
            } catch (AssertionError | RuntimeException e) {
                List<String> last = world.trace.subList(Math.max(0, world.trace.size() - 8), world.trace.size());
                throw new AssertionError("Seed " + seed + ": " + e + "\n" + String.join("\n", last), e);
            }
        }
        assertThat(seen).as("what the histories exercised").containsExactlyInAnyOrderElementsOf(everything());
    }

    private static void live(World world) {
        for (int step = 0; step < 60 && !world.gone(); step++) {
            if (world.chance(4) || !world.advance()) {
                world.interfere();
            }
        }
        for (int step = 0; world.advance(); step++) {
            assertThat(step).as("steps that the order takes when left alone").isLessThan(MOST_STEPS_ALONE);
        }
        world.checkAtRest();
    }

    private static List<String> everything() {
        List<String> all = new ArrayList<>();
        MOVES.forEach((from, targets) -> Stream.of(targets.split(" ", -1)).forEach(to -> all.add(from + " to " + to)));
        Stream.of(Event.Fact.class, Event.Request.class)
                .flatMap(kind -> Stream.of(kind.getPermittedSubclasses()))
                .forEach(event -> all.add("event " + event.getSimpleName()));
        Stream.of(Effect.class.getPermittedSubclasses()).forEach(effect -> all.add("effect " + effect.getSimpleName()));
        Stream.of(Hold.Kind.values()).forEach(kind -> all.add("hold " + kind));
        Stream.of(Ending.Kind.values()).forEach(kind -> all.add("ending " + kind));
        Stream.of(StageReport.Outcome.values()).forEach(outcome -> all.add("outcome " + outcome));
        return all;
    }
}
