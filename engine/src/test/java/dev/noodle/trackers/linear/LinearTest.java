package dev.noodle.trackers.linear;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.trackers.Tracker;
import dev.noodle.trackers.TrackerContract;
import dev.noodle.trackers.TrackerFailure;
import dev.noodle.trackers.Trackers;
import dev.noodle.trackers.standin.Answer;
import dev.noodle.trackers.standin.Call;
import dev.noodle.trackers.standin.LinearStandIn;
import dev.noodle.trackers.standin.StandIn;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LinearTest extends TrackerContract<LinearStandIn> {
    LinearTest() {
        super(LinearStandIn::new, Can.values());
    }

    private static Map<String, Object> error(String code) {
        return Map.of("errors", List.of(Map.of("message", "No", "extensions", Map.of("code", code))));
    }

    @Test
    void anUnknownTeamIsNoEmptyQueue() {
        Tracker wrong = Trackers.open(StandIn.config(board.toml().replace("ENG", "OPS")), board.environment());

        assertThat(failure(wrong::queue)).hasMessageContaining("no team OPS");
    }

    @Test
    void dataBesideAnErrorIsNotUsed() {
        board.fail(
                call -> true,
                1,
                Answer.ok(Map.of(
                        "data",
                        Map.of("issues", Map.of("nodes", List.of())),
                        "errors",
                        List.of(Map.of("message", "Timed out")))));

        assertThat(failure(tracker::queue)).hasMessageContaining("Timed out");
    }

    @Test
    void readsTheKindOfFailureFromTheBody() {
        board.fail(call -> true, 1, Answer.of(400, error("AUTHENTICATION_ERROR")));
        assertThat(failure(tracker::queue).kind()).isEqualTo(TrackerFailure.Kind.UNAUTHORIZED);

        Instant reset = Instant.now().plusSeconds(900).truncatedTo(ChronoUnit.SECONDS);
        board.fail(
                call -> true,
                1,
                Answer.of(400, error("RATELIMITED"))
                        .with("X-RateLimit-Requests-Remaining", 0)
                        .with("X-RateLimit-Requests-Reset", reset.toEpochMilli()));
        assertThat(failure(tracker::queue)).hasMessageEndingWith(" until " + reset + ".");
    }

    @Test
    void aMutationWithoutSuccessFails() {
        board.fail(Call::writes, 1, Answer.ok(Map.of("data", Map.of("issueUpdate", Map.of("success", false)))));

        assertThat(failure(() -> tracker.close(key))).hasMessageContaining("did not make the change");
    }
}
