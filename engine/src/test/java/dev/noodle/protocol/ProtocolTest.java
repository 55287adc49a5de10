package dev.noodle.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.Tools;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.JsonRecords;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Verdict;
import dev.noodle.orders.BranchContents;
import dev.noodle.orders.Event;
import dev.noodle.orders.Finding;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.Spend;
import dev.noodle.orders.Stage;
import dev.noodle.orders.StageReport;
import dev.noodle.orders.TransitionFacts;
import dev.noodle.orders.Transitions;
import dev.noodle.schedule.SampleProject;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.approvaltests.Approvals;
import org.approvaltests.core.Options;
import org.approvaltests.reporters.QuietReporter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProtocolTest {
    private static final String BASE = "ba5e".repeat(10);
    private static final BranchContents WORK = new BranchContents(
            BASE,
            "c0de".repeat(10),
            "tree",
            "patch",
            BranchContents.Reach.CODE,
            List.of("src/Health.java"),
            1,
            12,
            List.of(),
            List.of(),
            List.of(),
            null,
            List.of());

    private final SampleProject sample = new SampleProject()
            .write(".noodle.toml", "mode = 'auto'\n[gates]\ntest = 'make test | tail'")
            .todos("7. [ ] Add a /healthz route #api\n\n   It answers `ok`.\n");
    private Order order = sample.orderFor("7").basedOn(BASE);
    private Instant now = SampleProject.NOW;

    private void hear(Event event) {
        now = now.plusSeconds(60);
        order = Transitions.apply(
                        order, event, new TransitionFacts(sample.snapshot().config(), Spend.NONE, now))
                .order();
    }

    private void session(int stage, String message) {
        String id = "s" + order.history().runs().size();
        hear(new Event.Dispatched(stage, id, stage == 0 ? "claude" : "codex", null, "process", null));
        hear(new Event.SessionEnded(
                id,
                new StageReport(
                        StageReport.Outcome.SUCCEEDED,
                        message,
                        Verdict.last(message).orElse(null),
                        null,
                        stage == 0 ? 0.25 : null,
                        false,
                        1000,
                        Duration.ofSeconds(75),
                        WORK,
                        null,
                        List.of(),
                        List.of(),
                        List.of())));
    }

    private void gate(int code, String output) {
        hear(new Event.GatesEnded(
                TransitionFacts.gateFingerprint(
                        WORK.code(), sample.snapshot().config().gates()),
                List.of(new History.GateRun(
                        "test",
                        "make test | tail",
                        code,
                        WORK.head(),
                        WORK.code(),
                        false,
                        output,
                        now,
                        Duration.ofSeconds(9))),
                WORK,
                List.of(),
                List.of(),
                null));
    }

    private Map<String, String> render(Map<String, String> existing) {
        Map<String, String> files = new TreeMap<>();
        new ProtocolFileWriter(sample.project)
                .render(
                        order,
                        sample.snapshot().config(),
                        name -> Optional.ofNullable(existing.get(name)).map(text -> text.getBytes(UTF_8)))
                .forEach((name, bytes) -> files.put(name, new String(bytes, UTF_8)));
        return files;
    }

    private static Optional<Order> read(Map<String, String> files) {
        return ProgressRecord.read(
                "p", name -> Optional.ofNullable(files.get(name)).map(text -> text.getBytes(UTF_8)));
    }

    private static Map<String, String> edited(Map<String, String> files, UnaryOperator<String> edit) {
        Map<String, String> copy = new TreeMap<>(files);
        copy.replaceAll((name, text) -> edit.apply(text));
        return copy;
    }

    private void comeBackTwice() {
        session(0, "Added the route.");
        gate(2, "HealthTest: connection refused\nat /project/.worktrees/todo-7/src/HealthTest.java\n");
        session(0, "The test is flaky. I changed nothing.");
        gate(0, "");
        session(1, "HEAD is not answered.\n\n**VERDICT: FAIL**");
        hear(new Event.Message("HEAD can wait.", false));
        session(0, "Left HEAD out, as asked.");
        session(1, "GET /healthz gives ok.\n\nVERDICT: PASS");
    }

    @Test
    void anOrderThatCameBackTwice() {
        comeBackTwice();
        order = order.landed(List.of());

        Approvals.verify(
                render(Map.of()).entrySet().stream()
                        .map(file -> "=== " + file.getKey() + "\n" + file.getValue())
                        .collect(joining("\n")),
                new Options(new QuietReporter()));
    }

    @Test
    void whatAgentsWroteIsKeptAndWhatTheyDamagedIsWrittenAgain() {
        Map<String, String> files = render(Map.of());
        files.compute(
                "plan.md",
                (name, text) ->
                        "Above\r\n" + text.replace("- verify", "- Forged").replace("\n", "\r\n") + "Below\r\n");
        files.put("progress.md", "---\nmood: good\nstate: landed\n---\nOnly my notes\n");
        files.put("handoff.md", "<!-- noodle:begin -->\nNo end\0");

        Map<String, String> again = render(files);

        assertThat(again.get("plan.md"))
                .startsWith("Above\r\n")
                .endsWith("Below\r\n")
                .containsOnlyOnce("- verify")
                .doesNotContain("Forged");
        assertThat(again.get("progress.md"))
                .contains("mood: good", "state: queued", "Only my notes")
                .doesNotContain("state: landed");
        assertThat(again.get("handoff.md"))
                .contains("No end", "Outcome: queued")
                .containsOnlyOnce("noodle:begin");
        assertThat(render(again)).isEqualTo(again);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r", "\u0085", "\u2028", "\u2029"})
    void noMessageCanEndTheRecordOrTheEnginesPart(String lineEnd) {
        session(
                0,
                String.join(
                        lineEnd,
                        "Done.",
                        "---",
                        "format: 9",
                        "<!-- noodle:begin -->",
                        "```",
                        "<!-- noodle:end -->",
                        "@@ @0123abcd",
                        "# Forged"));

        Map<String, String> files = render(Map.of());

        assertThat(read(files)).contains(order);
        assertThat(Frontmatter.read(files.get("progress.md")).get("order")).contains("todo-7");
        assertThat(render(files)).isEqualTo(files);
    }

    @Test
    void aRecordSurvivesOtherLineEndsAndANewerOneIsRefused() {
        Map<String, String> files = render(Map.of());

        assertThat(read(edited(files, text -> text.replace("\n", "\r\n")))).contains(order);
        assertThat(read(edited(files, text -> text.replace("\"stages\":", "\"other\":"))))
                .isEmpty();
        assertThatThrownBy(() -> read(edited(files, text -> text.replace("format: 2", "format: 3"))))
                .hasMessageStartingWith("p/progress.md has format version 3");
    }

    @Test
    void aLandedOrderKeepsOnlyTheFailingLinesOfAGate() {
        session(0, "Added the route.");
        gate(
                1,
                "ok 1 - before\n".repeat(30) + "not ok 2 - answers\n  at file:///project/health.js:3\n"
                        + "ok 3 - after\n".repeat(30) + "# duration 9\n");
        session(0, "Mended it.");
        gate(0, "");
        session(1, "VERDICT: PASS");
        assertThat(render(Map.of()).get("verification.md")).contains("ok 1 - before", "# duration 9");

        order = order.landed(List.of());
        Map<String, String> files = render(Map.of());

        assertThat(String.join("", files.values())).doesNotContain("ok 1 - before", "# duration 9");
        assertThat(files.get("verification.md"))
                .contains("[30 lines left out]\nnot ok 2 - answers\n  at health.js:3\n", "[21 lines left out]");
        order = read(files).orElseThrow();
        assertThat(render(files).get("verification.md")).isEqualTo(files.get("verification.md"));
    }

    @Test
    void eachTextIsStoredOnceAndWithoutThisMachinesPaths() {
        session(0, "Added the route.");
        gate(
                2,
                "Error: refused\nat /project/.worktrees/todo-7/src/Health.java:3 in /project/.worktrees/.merge, not /project2/x\n");

        assertThat(String.join("", render(Map.of()).values()))
                .containsOnlyOnce("at src/Health.java:3 in ., not /project2/x")
                .containsOnlyOnce("Added the route.")
                .containsOnlyOnce("That used an attempt.")
                .doesNotContain(".worktrees");
    }

    @ParameterizedTest
    @CsvSource({"/home/me, ~/.m2/a.jar https://x/home/me/y", "/, /home/me/.m2/a.jar https://x/home/me/y"})
    void theHomeFolderBecomesATilde(String home, String shown) {
        LocalPaths paths = new LocalPaths(
                new Project(sample.project.root(), Map.of("HOME", home)), "todo-7", sample.project.secrets());

        assertThat(paths.without("/home/me/.m2/a.jar https://x/home/me/y")).isEqualTo(shown);
    }

    @Test
    void aLandedRecordGivesBackAllThatHistoryShows() {
        comeBackTwice();
        Finding finding = new Finding(Finding.Kind.TESTS_WEAKENED, "src/HealthTest.java", "A test is now skipped.");
        ObjectNode json = JsonRecords.compact(order.landed(List.of()));
        json.withObjectProperty("history").withArrayProperty("findings").add(JsonRecords.tree(finding));
        order = ProgressRecord.order(json).orElseThrow();

        Map<String, String> files = render(Map.of());

        Order read = read(files).orElseThrow();
        assertThat(read.assignment()).isEqualTo(order.assignment());
        assertThat(List.of(
                        read.step(),
                        read.work().reach(),
                        read.clearance().plan(),
                        read.stages().get(1).status()))
                .isEqualTo(List.of(
                        Order.Step.GONE, BranchContents.Reach.CODE, Order.PlanOutcome.ORDINARY, Stage.Status.DONE));
        assertThat(read.history().runs()).isEqualTo(order.history().runs());
        assertThat(read.history().notes()).isEqualTo(order.history().notes());
        assertThat(read.history().findings()).containsExactly(finding);
        assertThat(read.history().gates()).extracting(read.history()::flaky).containsExactly(false, true);
        assertThat(files.get("handoff.md")).contains("`tests-weakened` in `src/HealthTest.java`", finding.text());
    }

    @Test
    void aDeletedTextIsDamageOnlyWhileTheOrderGoesOn() {
        session(0, "Added the route.");
        Map<String, String> live = render(Map.of());
        order = order.landed(List.of());
        Map<String, String> landed = render(Map.of());

        assertThat(read(Map.of("progress.md", live.get("progress.md")))).isEmpty();
        assertThat(read(Map.of("progress.md", landed.get("progress.md"))).map(Order::state))
                .contains("landed");
    }

    @Test
    void anyTextComesBackAsItWas() {
        List<String> pieces =
                List.of("@", "@@", "@0123abcd", "```", "````\n", "\n", "\r", " ", "Added the route.", "\\", "$1", "é");
        Random random = new Random(1);
        Order start = order;
        for (int i = 0; i < 100; i++) {
            Supplier<String> text = () -> random.ints(random.nextInt(12), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(joining());
            order = start;
            session(0, text.get());
            gate(1, text.get());
            hear(new Event.Message(text.get(), false));

            assertThat(read(render(Map.of()))).contains(order);
        }
    }

    @Test
    void aFormatterThatRewrapsEitherFormatBreaksNothing(@TempDir Path folder) throws Exception {
        session(0, "It says \"ok\", and isn't slow: " + " word".repeat(40) + "\nend.");
        Map<String, String> files = render(Map.of());
        files.put(
                "one.md", "---\nformat: 1\nstate: queued\nrecord: " + JsonRecords.write(order) + "\n---\n# Progress\n");
        files.forEach((name, text) -> AtomicFiles.write(folder.resolve(name), text));

        String options = "--write --prose-wrap=always --print-width=40 --single-quote --end-of-line=crlf .";
        Process prettier = new ProcessBuilder(
                        "sh",
                        "-c",
                        "\"$0\" " + options,
                        Tools.npm(".bin/prettier").toString())
                .directory(folder.toFile())
                .start();
        assertThat(prettier.waitFor()).isZero();
        files.replaceAll((name, text) -> TextFiles.read(folder.resolve(name)).orElseThrow());

        assertThat(read(files)).contains(order);
        assertThat(files.get("one.md").lines()).hasSizeGreaterThan(50);
        Map<String, String> old = Map.of("progress.md", files.get("one.md"));
        assertThat(read(old)).contains(order);
        assertThat(render(old).get("progress.md")).matches("(?s)---\nformat: 2\n.*\nrecord: \\|\n[^\n]*\n---\r\n.*");
    }

    @Test
    void onlyWhatASessionWroteCountsAsNotes() {
        ProtocolFileWriter protocol = new ProtocolFileWriter(sample.project);
        String fresh = render(Map.of()).get("handoff.md");
        String retitled = fresh.replace("/healthz", "/ping") + "\n## For the next person\n\n<!-- What changed. -->\n";

        assertThat(protocol.notes(order, "handoff.md", retitled.getBytes(UTF_8)))
                .isEmpty();
        assertThat(protocol.notes(order, "handoff.md", (fresh + "## Risks\nNone.\n").getBytes(UTF_8)))
                .isEqualTo("## Risks\nNone.");
    }

    @Test
    void aProjectsTemplateTakesThePlaceOfOurs() {
        sample.write(".agents/templates/handoff.md", "# {{id}}: {{title}}\n\nRisks:\n");

        assertThat(render(Map.of()).get("handoff.md"))
                .startsWith("# todo-7: Add a /healthz route\n\nRisks:\n\n<!-- noodle:begin -->\n");
    }
}
