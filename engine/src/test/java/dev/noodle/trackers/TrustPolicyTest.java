package dev.noodle.trackers;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrustPolicyTest {
    private static final TrackerUser ENGINE = new TrackerUser("1", "engine");
    private static final TrustPolicy TRUST = new TrustPolicy(ENGINE, List.of("Maintainer", ""));

    /** Acts such as {@code o2}: the maintainer, an outsider, the engine or somebody unknown, and a second. */
    private static List<Attribution> acts(String text) {
        Map<Character, TrackerUser> users = Map.of(
                'm',
                new TrackerUser("2", "maintainer"),
                'o',
                new TrackerUser("3", "outsider"),
                'e',
                ENGINE,
                '?',
                TrackerUser.UNKNOWN);
        return text == null
                ? List.of()
                : Stream.of(text.split(" "))
                        .map(act ->
                                new Attribution(users.get(act.charAt(0)), Instant.ofEpochSecond(act.charAt(1) - '0')))
                        .toList();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # written, edits, thumbs-up, trusted, approved
            m1,      ,   , true,  false
            e1,      ,   , false, false
            ?1,      ,   , false, false
            o1,      , o2, false, false
            o1,      , m1, true,  true
            o1,      , m0, true,  true
            o1, o2   , m0, false, false
            o1, o2   , m2, false, false
            o1, o2   , m3, true,  true
            o1, m2   ,   , false, false
            o1, e3   , m2, true,  false
            m1, ?2   ,   , false, false
            m1, o2 e3,   , false, false
            m1, o4 o2, m3, false, false
            """)
    void judges(String written, String edits, String thumbsUp, boolean trusted, boolean approved) {
        AuthoredText writing = new AuthoredText("text", acts(written).get(0), acts(edits), acts(thumbsUp));

        assertThat(List.of(TRUST.trusts(writing), TRUST.approves(writing))).containsExactly(trusted, approved);
    }

    @Test
    void aMarkerCountsOnlyInTheFirstLineOfTheTokenUsersComment() {
        String marker = CommentMarker.of("plan", "x").line(true);
        BiFunction<String, String, Boolean> byEngine =
                (who, text) -> new Comment("1", new AuthoredText(text, acts(who).get(0), List.of(), List.of()), false)
                        .seenBy(ENGINE)
                        .byEngine();

        assertThat(byEngine.apply("e1", marker + "\r\nx")).isTrue();
        assertThat(byEngine.apply("o1", marker + "\nx")).isFalse();
        assertThat(byEngine.apply("e1", "> " + marker + "\nx")).isFalse();
        assertThat(byEngine.apply("e1", "About\n" + marker)).isFalse();
    }
}
