package dev.noodle.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class GateSlotsTest {
    private final GateSlots slots = new GateSlots();

    /** Says whether a slot can be had at once. */
    private boolean free(int most) {
        try {
            slots.take(() -> most, false, () -> {
                        throw new CancellationException();
                    })
                    .close();
            return true;
        } catch (CancellationException e) {
            return false;
        }
    }

    @Test
    void noMoreRunThanIsAllowedAndThoseThatRanTogetherKnowIt() {
        GateSlots.Slot first = slots.take(() -> 2, false, () -> {});
        assertThat(first.shared()).isFalse();
        GateSlots.Slot second = slots.take(() -> 2, false, () -> {});
        assertThat(free(2)).isFalse();
        second.close();
        assertThat(first.shared()).isTrue();
        assertThat(free(1)).isFalse();
        assertThat(free(2)).isTrue();
    }

    @Test
    void nothingJoinsARunThatIsToBeAlone() {
        GateSlots.Slot alone = slots.take(() -> 1, false, () -> {});
        assertThat(free(Integer.MAX_VALUE)).isFalse();
        alone.close();
        assertThat(free(1)).isTrue();
    }
}
