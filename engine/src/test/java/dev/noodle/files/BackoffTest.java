package dev.noodle.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BackoffTest {
    @Test
    void doublesUpToTheCeiling() {
        Backoff backoff = new Backoff(Duration.ofSeconds(5), Duration.ofSeconds(30));

        assertThat(IntStream.of(0, 1, 2, 3, 4, 5, Integer.MAX_VALUE)
                        .mapToLong(n -> backoff.after(n).toSeconds()))
                .containsExactly(5L, 5L, 10L, 20L, 30L, 30L, 30L);
    }

    @Test
    void keepsAFirstDelayThatIsAboveTheCeilingOrZero() {
        assertThat(new Backoff(Duration.ofHours(1), Duration.ofMinutes(30)).after(9))
                .hasHours(1);
        assertThat(new Backoff(Duration.ZERO, Duration.ofMinutes(30)).after(Integer.MAX_VALUE))
                .isZero();
    }

    @Test
    void countsSteps() {
        assertThat(IntStream.rangeClosed(1, 8).map(n -> Backoff.steps(n, 32)))
                .containsExactly(1, 2, 4, 8, 16, 32, 32, 32);
    }
}
