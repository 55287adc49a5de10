package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.TextFiles;
import dev.noodle.kit.CorporateNetwork;
import dev.noodle.kit.OtlpReceiver;
import dev.noodle.orders.Event;
import dev.noodle.orders.StageReport;
import dev.noodle.schedule.SampleProject;
import dev.noodle.traces.OrderTracer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TracesTest {
    private static final String SECRET = "k3y-0f-th3-sh0p";
    private static final String ENDPOINT = "OTEL_EXPORTER_OTLP_ENDPOINT";

    private final Map<String, String> environment = new HashMap<>(Map.of("SHOP_TOKEN", SECRET));
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private OtlpReceiver collector;
    private SampleLoop loop;
    private OrderTracer tracer;

    @TempDir
    Path root;

    @BeforeEach
    void start() throws IOException {
        collector = new OtlpReceiver();
        environment.put(ENDPOINT, collector.url());
        loop = new SampleLoop(
                new SampleProject(new Project(root, environment)),
                "limits.attempts = 1\nconcurrency.max_concurrency = 1",
                "1. [ ] Rotate " + SECRET + "\n2. [ ] Second\n");
        loop.live.watch((before, after) -> tracer.changed(before, after, loop.now));
    }

    @AfterEach
    void stop() {
        collector.close();
    }

    private void newTracer() {
        tracer = new OrderTracer(loop.sample.project, loop.sample.project::secrets, warnings::add);
    }

    private String file(String name) {
        return TextFiles.read(root.resolve(".noodle").resolve(name)).orElse("");
    }

    /** Makes the one span of an order that fails. */
    private void failAnOrder() {
        newTracer();
        loop.pass();
        loop.end("todo-1", StageReport.Outcome.FAILED);
        loop.live.apply("todo-1", new Event.Finished());
        tracer.close();
    }

    @Test
    void aWaitLastsOverRestartsAndARetryStaysInTheTrace() {
        newTracer();
        loop.pass();
        loop.live.apply("todo-1", new Event.Park("Is " + SECRET + " right?\nOutput"));
        loop.end("todo-1", StageReport.Outcome.STOPPED);
        for (int restart = 0; restart < 2; restart++) {
            tracer.close();
            loop.now = loop.now.plus(Duration.ofHours(1));
            newTracer();
            loop.live.apply("todo-1", new Event.Resumed());
        }
        loop.live.apply("todo-1", new Event.Message("Yes.", false));
        loop.pass(Duration.ofMinutes(5));
        loop.end("todo-1", StageReport.Outcome.FAILED);
        loop.live.apply("todo-1", new Event.Finished());
        loop.live.apply("todo-1", new Event.Retry());
        loop.pass();
        loop.work("todo-1", "a.txt");
        loop.now = loop.now.plusSeconds(3);
        loop.live.apply("todo-1", new Event.Landed("commit"));
        loop.live.apply("todo-1", new Event.Finished());
        tracer.close();

        assertThat(collector.spans)
                .extracting(span -> span.name() + ": " + span.attributes().get("noodle.outcome") + " " + span.duration()
                        + (span.error() ? " error" : ""))
                .containsExactly(
                        "wait question: continued PT2H",
                        "wait turn: continued PT5M",
                        "order todo-1: failed PT2H5M error",
                        "landing: landed PT3S",
                        "order todo-1: landed PT3S");
        OtlpReceiver.Seen first = collector.spans.get(2);
        assertThat(collector.spans).extracting(OtlpReceiver.Seen::trace).containsOnly(first.trace());
        assertThat(collector.spans)
                .extracting(OtlpReceiver.Seen::parent)
                .containsExactly(
                        first.id(), first.id(), "", collector.spans.get(4).id(), first.id());
        assertThat(first.attributes())
                .containsEntry("noodle.order.title", "Rotate ***")
                .containsEntry("service.name", "noodle");
        assertThat(collector.spans + file("traces.jsonl"))
                .contains("Is *** right?")
                .doesNotContain(SECRET, "Output");
        assertThat(file("traces.jsonl").lines()).hasSize(5);
        assertThat(file("traces-open.json")).isEqualTo("{}");
        assertThat(warnings).isEmpty();
    }

    @Test
    void theSpanOfARetryCarriesOnlyWhatTheRetrySpent() {
        newTracer();
        for (int tokens : List.of(100, 25)) {
            loop.pass();
            tracer.close();
            newTracer();
            StageReport report = new StageReport(
                    StageReport.Outcome.FAILED,
                    "No.",
                    null,
                    null,
                    tokens / 100.0,
                    tokens == 100,
                    tokens,
                    Duration.ofSeconds(1),
                    null,
                    null,
                    List.of(),
                    List.of(),
                    List.of());
            loop.live.apply(
                    "todo-1", new Event.SessionEnded(loop.session("todo-1").id(), report));
            loop.live.apply("todo-1", new Event.Finished());
            loop.live.apply("todo-1", new Event.Retry());
        }
        tracer.close();

        assertThat(collector.spans)
                .filteredOn(span -> span.name().equals("order todo-1"))
                .extracting(span -> span.attributes().get("noodle.tokens") + " "
                        + span.attributes().get("noodle.cost.usd") + " "
                        + span.attributes().get("noodle.cost.estimated"))
                .containsExactly("100 1.0 true", "25 0.25 false");
    }

    @Test
    void theStandardVariablesApply() {
        environment.putAll(Map.of(
                "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", collector.url() + "/own",
                "OTEL_EXPORTER_OTLP_HEADERS", "x-key=a%20b",
                "OTEL_EXPORTER_OTLP_COMPRESSION", "gzip",
                "OTEL_EXPORTER_OTLP_PROTOCOL", "http/json",
                "OTEL_SERVICE_NAME", "shop",
                "OTEL_RESOURCE_ATTRIBUTES", "team=web"));
        failAnOrder();

        assertThat(collector.requests).containsExactly("/own a b gzip");
        assertThat(collector.spans.get(0).attributes())
                .containsEntry("service.name", "shop")
                .containsEntry("team", "web");
    }

    @Test
    void spansGoThroughTheProxyToACollectorWithAPrivateAuthority(@TempDir Path folder) throws Exception {
        try (CorporateNetwork office = new CorporateNetwork(folder, collector.url())) {

            environment.putAll(Map.of(
                    ENDPOINT, office.proxied(), "HTTPS_PROXY", office.proxy(), "SSL_CERT_FILE", office.authority()));
            failAnOrder();

            assertThat(collector.requests).as("%s", warnings).containsExactly("/v1/traces null");
            assertThat(office.tunnels()).isNotEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "400, OTEL_SERVICE_NAME, x, did not take some spans (HTTP 400)",
        "0, OTEL_SERVICE_NAME, x, did not take the last spans in time",
        "200, OTEL_EXPORTER_OTLP_PROTOCOL, grpc, OTLP over HTTP",
        "200, OTEL_EXPORTER_OTLP_HEADERS, hunter2, variables is wrong: Invalid map property",
        "200, OTEL_EXPORTER_OTLP_ENDPOINT, hunter2, variables is wrong: OTLP endpoint must be a valid URL",
        "200, OTEL_RESOURCE_ATTRIBUTES, hunter2, OTEL_RESOURCE_ATTRIBUTES has no effect"
    })
    void whateverKeepsSpansFromTheCollectorIsAWarningAndTheFileHasThem(
            int status, String variable, String value, String warning) {
        collector.status = status;
        environment.put(variable, value);
        failAnOrder();

        assertThat(warnings).singleElement().asString().contains(warning).doesNotContain("hunter2");
        assertThat(file("traces.jsonl")).contains("order todo-1");
    }

    @Test
    void aFullFileReplacesTheOneBeforeAndADamagedRecordOfOpenSpansIsDropped() {
        environment.remove(ENDPOINT);
        AtomicFiles.write(root.resolve(".noodle/traces.jsonl"), "x".repeat(8 << 20));
        AtomicFiles.write(root.resolve(".noodle/traces.jsonl.1"), "oldest");
        AtomicFiles.write(root.resolve(".noodle/traces-open.json"), "{\"todo-1\": {}}");
        failAnOrder();

        assertThat(file("traces.jsonl").lines()).singleElement().asString().contains("order todo-1");
        assertThat(file("traces.jsonl.1").length()).isEqualTo(8 << 20);
        assertThat(warnings).isEmpty();
    }
}
