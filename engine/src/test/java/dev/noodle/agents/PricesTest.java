package dev.noodle.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.noodle.Tools;
import dev.noodle.agents.jobs.HelperProgramRun;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.BundledFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PricesTest {
    private static final Project PROJECT = new Project(Path.of("/p"), Map.of());
    private static final Config DEFAULTS = Config.parse("", PROJECT);

    /** Unlike counts, so that a price in the wrong column shows. */
    private static final TokenCounts COUNTS = new TokenCounts(1_000, 7_000, 300, 50);

    @Test
    void theBundledTableAgreesWithGenaiPrices() {
        List<String> models = BundledFiles.text("templates/prices.csv")
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.substring(0, line.indexOf(',')))
                .toList();
        String script = """
    const [library, ...models] = process.argv.slice(1);
    const usage = {input_tokens: 8300, cache_read_tokens: 7000, cache_write_tokens: 300, output_tokens: 50};
    for (const model of models) {
      console.log(require(library).calcPrice(usage, model, {timestamp: new Date('2026-12-21T12:00Z')}).total_price);
    }
    """;
        List<String> command = new ArrayList<>(List.of(
                Tools.program("node").toString(),
                "-e",
                script,
                Tools.npm("@pydantic/genai-prices").toString()));
        command.addAll(models);

        HelperProgramRun call = HelperProgramRun.run(command, Map.of());

        List<String> theirs = call.output().lines().toList();
        assertThat(theirs).as(call.errors()).isNotEmpty().hasSameSizeAs(models);
        for (int i = 0; i < models.size(); i++) {
            assertThat(Prices.cost(DEFAULTS, Usage.of(models.get(i), COUNTS)).usd())
                    .as(models.get(i))
                    .isCloseTo(Double.parseDouble(theirs.get(i)), within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"claude-sonnet-4.5", "claude-sonnet-4-5-20250929", "anthropic/Claude-Sonnet-4.5[1m]"})
    void aModelIsKnownHoweverItIsWritten(String model) {
        assertThat(Prices.of(DEFAULTS, model)).contains(new Config.Price(3, 0.3, 3.75, 15));
    }

    @Test
    void theProjectsPricesComeFirstAndAnUnknownModelIsNamed() {
        Config config = Config.parse("prices.'gpt-5' = {input = 2, cached_input = 1, output = 10}", PROJECT);

        Cost cost = Prices.cost(config, Usage.of("gpt-5", COUNTS).plus(Usage.of("gpt-5-unheard-of", COUNTS)));

        assertThat(cost).isEqualTo(new Cost(0.0101, true, List.of("gpt-5-unheard-of")));
    }

    @Test
    void aReportedCostIsNoEstimate() {
        assertThat(Prices.cost(DEFAULTS, Usage.of("gpt-5", COUNTS).costing(7.0)))
                .isEqualTo(new Cost(7.0, false, List.of()));
    }

    @Test
    void tokensOfAnEarlierSessionAreNotPricedAgain() {
        Usage earlier = new Usage(8_000, null, Map.of());

        assertThat(Usage.of("gpt-5", COUNTS).since(earlier)).isEqualTo(new Usage(350, null, Map.of()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"output = 1", "input = -1, output = 1", "input = '1', output = 1"})
    void aBadPriceIsNamed(String price) {
        assertThatThrownBy(() -> Config.parse("prices.mine = {" + price + "}", PROJECT))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("prices.mine.input");
    }
}
