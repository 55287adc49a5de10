package dev.noodle.trackers;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.noodle.config.TrackerConfig;
import dev.noodle.files.BadInput;
import dev.noodle.trackers.standin.StandIn;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrackersTest {
    private static final Map<String, String> TOKEN = Map.of("T", "secret");

    private static TrackerConfig config(String kind, String project, String more) {
        return StandIn.config("[tracker]\nkind='%s'\nproject='%s'\ntoken_env='T'\n%s"
                .formatted(kind, project, more.replace(';', '\n')));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            github | shop | base_url='http://localhost:1' | owner/name
            github | acme/.. | base_url='http://localhost:1' | owner/name
            github | acme/shop | base_url='http://localhost:1';status='Open' | only labels
            github | acme/shop | base_url='http://example.invalid' | https address
            github | acme/shop | base_url='https://me:secret@localhost:1' | https address
            github | acme/shop | base_url='not an address' | https address
            jira | ENG | user='me' | base_url is missing
            jira | ENG | base_url='http://localhost:1' | user is missing
            jira | ENG OR 1 | base_url='http://localhost:1' | project's key
            linear | Our team | base_url='http://localhost:1' | team's key
            azure | shop | base_url='http://localhost:1' | organisation/project
            notion | Tasks | base_url='http://localhost:1' | 32 hex digits
            notion | dddddddddddddddddddddddddddddddd | base_url='http://localhost:1' | allowed_users is missing
            """)
    void namesABadSetting(String kind, String project, String more, String message) {
        assertThatThrownBy(() -> Trackers.open(config(kind, project, more), TOKEN))
                .isInstanceOf(BadInput.class)
                .hasMessageContainingAll(".noodle.toml", message)
                .hasMessageNotContaining("secret");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "secret\nsecret", "secret é"})
    void namesTheVariableOfAnUnusableToken(String token) {
        assertThatThrownBy(() -> Trackers.open(
                        config("github", "acme/shop", "base_url='http://localhost:1'"), Map.of("T", token)))
                .isInstanceOf(BadInput.class)
                .hasMessageMatching(".*\\bT\\b.*")
                .hasMessageNotContaining("secret");
    }
}
