package dev.noodle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.Folders;
import dev.noodle.files.Json;
import dev.noodle.files.TextFiles;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FastCommandsTest {
    @TempDir
    Path folder;

    private String run(String line) {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream stream = new PrintStream(printed, true, UTF_8);
        int code = Cli.run(new Terminal(folder, Map.of(), stream, stream, false), line.split(" ", -1));
        Path inbox = folder.resolve(".noodle/events-next.ndjson");
        Optional<String> event = TextFiles.read(inbox)
                .flatMap(Json::parse)
                .map(json -> Json.line(((ObjectNode) json).without(List.of("at", "seq"))));
        Folders.delete(inbox);
        return code + " " + printed.toString(UTF_8) + event.orElse("");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "start | 2 ",
                "start --until-idle | 2 ",
                "event emit a.b | 0 {\"type\":\"a.b\"}",
                "event emit --payload [1] a.b | 0 {\"type\":\"a.b\",\"payload\":[1]}",
                "event emit a.b --payload nonsense | 2 --payload is not JSON",
                "event emit a.b --session nobody | 2 There is no session nobody",
                "event emit a.b c.d | 2 noodle event emit does not expect",
                "event emit --payload {} | 2 noodle event emit needs TYPE",
                "event emit a.b --payload {} --payload {} | 2 --payload is given twice"
            })
    void itDoesWhatTheUsualWayDoes(String line, String start) {
        assertThat(run(line)).startsWith(start).isEqualTo(run(line + " --project-dir ."));
    }
}
