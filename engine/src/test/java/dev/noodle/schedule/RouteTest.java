package dev.noodle.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.orders.Task;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouteTest {
    private final SampleProject sample = new SampleProject()
            .write(".noodle.toml", """
            [routing.defaults]
            provider = "claude"
            model = "usual"
            [routing.skills]
            configured = { provider = "gemini" }
            cheaper = { model = "small" }
            """)
            .skill("configured", "provider: codex\nmodel: own")
            .skill("written", "provider: codex\nmodel: own")
            .skill("cheaper", "")
            .skill("script", "run: make");

    private Route route(String skill, String provider, String model, String author, String... installed) {
        return Route.of(
                new Task(skill, "", provider, model, null, false, false, null, null),
                sample.snapshot(),
                Optional.ofNullable(author),
                () -> List.of(installed));
    }

    @ParameterizedTest
    @CsvSource({
        "execute,    ,        ,     claude,  usual",
        "execute,    codex,   ,     codex,",
        "execute,    claude,  ,     claude,  usual",
        "execute,    ,        big,  claude,  big",
        "written,    ,        ,     codex,   own",
        "configured, ,        ,     gemini,",
        "configured, copilot, ,     copilot,",
        "cheaper,    ,        ,     claude,  small",
        "script,     codex,   big,  run,"
    })
    void theNearestChoiceWinsAndAModelStaysWithItsProvider(
            String skill, String with, String asked, String provider, String model) {
        Route route = route(skill, with, asked, null);

        assertThat(route.provider()).isEqualTo(provider);
        assertThat(route.model()).isEqualTo(model);
    }

    @Test
    void aPanelGoesToAnotherProviderThanTheAuthorsOrSaysThatThereIsNone() {
        assertThat(route(Task.PANEL, null, null, "claude", "claude", "codex"))
                .isEqualTo(new Route("codex", null, "process", null, null));
        assertThat(route(Task.PANEL, null, null, "codex", "codex", "gemini").provider())
                .isEqualTo("claude");
        assertThat(route(Task.PANEL, "claude", null, "claude", "claude", "codex"))
                .isEqualTo(new Route("claude", "usual", "process", null, null));
        assertThat(route(Task.PANEL, null, null, "claude", "claude").remark())
                .isEqualTo("No other provider is installed, so claude reviews work that claude wrote.");
    }
}
