package dev.noodle.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lengths of time, JSON and format versions. */
class ValuesTest {
    @ParameterizedTest
    @CsvSource({
        "100ms, PT0.1S, 100ms",
        "1h30m, PT1H30M, 1h 30m",
        "' 10 Minutes ', PT10M, 10m",
        "1.5s, PT1.5S, 1s",
        "2d, PT48H, 48h",
        "4m 10s, PT4M10S, 4m 10s"
    })
    void timesAreReadAsPeopleWriteThem(String typed, Duration meant, String shown) {
        assertThat(Durations.parse(typed)).contains(meant);
        assertThat(Durations.format(meant)).isEqualTo(shown);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "10", "m", "-5s", "5s later", "3 months", "1,5h", "999999999w"})
    void anythingElseIsNoTime(String typed) {
        assertThat(Durations.parse(typed)).isEmpty();
    }

    @Test
    void jsonKeepsItsValuesAndTheirOrder() {
        String line = "{\"z\":[1,2.5,12345678901234567890,true,null],\"a\":\"é\\n\\\"\"}";

        assertThat(Json.parse(line).map(Json::line)).contains(line);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "{\"orders\":[", "{} {}", "{'a':1}", "[1,]"})
    void halfOrDoubleJsonIsNone(String text) {
        assertThat(Json.parse(text)).isEmpty();
    }

    @Test
    void soIsJsonThatIsNestedWithoutEnd() {
        assertThat(Json.parse("[".repeat(100_000) + "]".repeat(100_000))).isEmpty();
    }

    @Test
    void aJsonNullIsNoWordAndIsWrittenBackAsNull() {
        String line = "{\"prompt\":null,\"tags\":[\"a\",null,\"null\"]}";
        JsonNode json = Json.parse(line).orElseThrow();

        assertThat(json.path("prompt").asText()).isEmpty();
        assertThat(json.path("prompt").asText("none")).isEqualTo("none");
        assertThat(Json.texts(json.path("tags"))).containsExactly("a", "null");
        assertThat(Json.line(json)).isEqualTo(line);
    }
}
