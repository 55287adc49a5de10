package dev.noodle.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.noodle.config.Project;
import dev.noodle.files.Folders;
import dev.noodle.files.Json;
import dev.noodle.files.JsonLinesFile;
import dev.noodle.schedule.SampleProject;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InboxFilesTest {
    private Project project;
    private Path orders;

    @BeforeEach
    void makeProject(@TempDir Path folder) {
        project = new Project(folder, Map.of());
        orders = Folders.create(project.runtimeDir()).resolve(InboxFiles.ORDERS);
    }

    @Test
    void aHalfWrittenProposalIsTakenOnceItIsWhole() throws IOException {
        InboxFiles inboxes = new InboxFiles(project);
        Files.writeString(orders, "{\"orders\":");
        assertThat(inboxes.take()).isEqualTo(InboxFiles.Mail.NONE);
        assertThat(inboxes.waiting()).isTrue();

        Files.writeString(orders, "[]}", StandardOpenOption.APPEND);

        assertThat(inboxes.take().proposals()).containsExactly(SampleProject.json("{'orders':[]}"));
        assertThat(inboxes.waiting()).isFalse();
        assertThat(orders).doesNotExist();
    }

    @Test
    void oneThatStaysBrokenIsKeptAsBadAndAFileThatIsStillEmptyIsLeftToItsWriter() throws IOException {
        InboxFiles inboxes = new InboxFiles(project);
        try (OutputStream slow = Files.newOutputStream(project.runtime(ControlClient.INBOX))) {
            assertThat(inboxes.take()).isEqualTo(InboxFiles.Mail.NONE);
            Files.writeString(orders, "orders: []");

            InboxFiles.Mail mail =
                    await().until(inboxes::take, taken -> !taken.problems().isEmpty());
            inboxes.done();
            slow.write("{\"action\":\"pause\"}\n".getBytes(UTF_8));

            assertThat(mail.problems().get(0))
                    .startsWith("orders-next.json is not JSON, and is kept as orders-next.json.bad");
        }
        assertThat(project.runtime("orders-next.json.bad")).hasContent("orders: []");
        assertThat(inboxes.take().commands()).containsExactly("{\"action\":\"pause\"}");
    }

    @Test
    void mailThatAKilledLoopHadTakenComesAgainBeforeWhatFollowed() {
        ControlClient.send(
                project, ControlCommand.of(ControlAction.OnLoop.PAUSE).json(), () -> false);
        EventLog.emit(project, "ci.failed", Json.object(), null);
        InboxFiles.Mail first = new InboxFiles(project).take();
        assertThat(ControlClient.send(
                                project,
                                ControlCommand.of(ControlAction.OnLoop.RESUME).json(),
                                () -> false)
                        .queued())
                .isTrue();

        InboxFiles next = new InboxFiles(project);
        assertThat(next.take()).isEqualTo(first);
        next.done();

        assertThat(first.events()).singleElement().asString().contains("ci.failed");
        assertThat(next.take().commands()).singleElement().asString().contains("resume");
    }

    @Test
    void theEventLogIsBoundedAndItsNumbersGoOn() {
        IntStream.range(0, 9)
                .forEach(batch -> EventLog.record(
                        project,
                        Stream.generate(() -> EventLog.event("tick", Json.object(), SampleProject.NOW))
                                .limit(100)
                                .toList()));

        assertThat(JsonLinesFile.lines(project.runtime("loop-events.ndjson")))
                .hasSizeBetween(200, 400)
                .last()
                .asString()
                .startsWith("{\"seq\":900,");
        assertThatThrownBy(() -> EventLog.emit(project, "two words", Json.object(), null))
                .hasMessageContaining("one word");
        assertThatThrownBy(() -> EventLog.emit(project, "x", Json.object(), "../.."))
                .hasMessageContaining("There is no session");
    }
}
