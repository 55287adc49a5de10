package dev.noodle.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.WorkerWakeups.Turn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class WorkerWakeupsTest {
    private final WorkerWakeups monitor = new WorkerWakeups();

    /** Runs one step in each turn, and then stops. */
    private List<Turn> turns(List<Consumer<Turn>> steps) {
        List<Turn> turns = new ArrayList<>();
        monitor.run(turn -> {
            steps.get(turns.size()).accept(turn);
            turns.add(turn);
            if (turns.size() == steps.size()) {
                monitor.stop();
            }
        });
        return turns;
    }

    @Test
    void requestsThatArriveDuringATurnShareTheNext() {
        List<Turn> turns = turns(List.of(
                turn -> {
                    monitor.request(true);
                    long last = monitor.request(false);
                    monitor.serve(turn);
                    assertThat(monitor.isServed(last)).isFalse();
                },
                turn -> {
                    monitor.serve(turn);
                    assertThat(monitor.busy()).isFalse();
                    monitor.request(false);
                },
                monitor::serve));

        assertThat(turns).containsExactly(new Turn(1, true), new Turn(3, true), new Turn(4, false));
    }

    @Test
    void aFullTurnBeginsByItselfWhenItIsDue() {
        List<Turn> turns = turns(List.of(
                turn -> {
                    monitor.serve(turn);
                    monitor.fullTurnIn(Duration.ofMillis(5));
                },
                turn -> assertThat(monitor.busy()).isFalse()));

        assertThat(turns).containsExactly(new Turn(1, true), new Turn(1, true));
    }

    @Test
    void aStopEndsTheWait() {
        List<Turn> turns = new ArrayList<>();
        monitor.run(turn -> {
            turns.add(turn);
            monitor.serve(turn);
            Threads.start("stopper", monitor::stop);
        });

        assertThat(turns).hasSize(1);
    }
}
