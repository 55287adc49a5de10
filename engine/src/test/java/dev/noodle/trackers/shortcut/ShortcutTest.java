package dev.noodle.trackers.shortcut;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.trackers.TrackerContract;
import dev.noodle.trackers.standin.Call;
import dev.noodle.trackers.standin.ShortcutStandIn;
import java.util.List;
import org.junit.jupiter.api.Test;

class ShortcutTest extends TrackerContract<ShortcutStandIn> {
    ShortcutTest() {
        super(ShortcutStandIn::new, Can.THUMB_COMMENTS, Can.TELL_WHO_LABELLED, Can.MOVE);
    }

    @Test
    void keepsALabelThatIsAddedMeanwhile() {
        board.before(Call::writes, () -> board.label(key, OUTSIDER, "urgent"));
        tracker.relabel("SC-" + key, List.of("Ready"), List.of("bug"));

        assertThat(board.labels(key)).containsExactly("urgent", "Ready");
    }
}
