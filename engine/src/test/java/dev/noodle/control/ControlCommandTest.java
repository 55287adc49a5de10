package dev.noodle.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.Json;
import dev.noodle.schedule.SampleProject;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlCommandTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{'action':'requeue','order_id':'7'} | RETRY",
                "{'action':'skip','order_id':'7'} | CANCEL",
                "{'action':'merge','order_id':'7'} | ACCEPT",
                "{'action':'kill','name':'7'} | STOP",
                "{'action':'steer','target':'7'} | STEER",
                "{'action':'request-changes','order_id':'7'} | REQUEST_CHANGES"
            })
    void everySpellingNamesItsActionAndItsOrder(String line, ControlAction.OnOrder action) {
        assertThat(ControlCommand.parse((ObjectNode) SampleProject.json(line)))
                .extracting("action", "order")
                .containsExactly(action, "7");
    }

    @Test
    void theReleasedWordsStay() {
        assertThat(Stream.of(
                        "pause drain resume mode set-max-concurrency stop-all enqueue spend run retry cancel reject accept steer stop park-review advance edit-item add-stage reorder"
                                .split(" ", -1)))
                .allMatch(word -> ControlAction.of(word).isPresent());
        assertThatThrownBy(() -> ControlCommand.parse(Json.object().put("action", "dance")))
                .hasMessage("There is no action \"dance\".");
    }
}
