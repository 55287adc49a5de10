package dev.noodle.orders;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.JsonRecords;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PullStateTest {
    private static final Order NEW = Order.of(
            new OrderBrief("todo-1", OrderBrief.Kind.WORK, "Task", "main", Instant.EPOCH, null, null, "", List.of()),
            Stage.of(List.of(List.of(Task.of("execute")))));

    private static Order stored(String... notes) {
        ObjectNode json = (ObjectNode) JsonRecords.tree(NEW);
        ArrayNode list = json.putObject("history").putArray("notes");
        for (String note : notes) {
            list.addObject()
                    .put("at", Instant.EPOCH.toString())
                    .put("from_person", false)
                    .put("text", note);
        }
        return JsonRecords.read(json, Order.class).orElseThrow();
    }

    @Test
    void anOrderThatWasStoredWithoutItIsReadFromItsNotes() {
        String opened = "Pull request 7 was opened: https://example.invalid/7";
        String closed = "Pull request 7 was closed without a merge.";

        assertThat(stored().pull()).isNull();
        assertThat(stored(opened).pull()).isEqualTo(new PullState(7, true));
        assertThat(stored(opened, closed).pull()).isEqualTo(new PullState(7, false));
        assertThat(stored(opened, closed, "Pull request 9 was opened: x").pull())
                .isEqualTo(new PullState(9, true));
    }

    @Test
    void aReopenedOneIsOpenAndEachChangeIsNotedOnce() {
        TransitionFacts policy = new TransitionFacts(
                Config.parse("", new Project(Path.of("/none"), Map.of())), Spend.NONE, Instant.EPOCH);
        Order order = NEW;
        for (boolean open : List.of(true, true, false, true)) {
            order = Transitions.apply(order, new Event.PullSeen(new PullState(7, open), "x"), policy)
                    .order();
        }

        assertThat(order.hasOpenPull()).isTrue();
        assertThat(order.history().notes()).hasSize(3);
    }
}
