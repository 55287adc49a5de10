package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.noodle.control.EventLog;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.Json;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "event", description = "Tell the loop that something has happened.")
record EventCommand(Cli cli) {

    @Command(
            name = "emit",
            description = "Emit an event. It fires the skills scheduled 'on TYPE', now or at the next start.")
    void emit(
            @Parameters(
                            paramLabel = "TYPE",
                            description = "Such as ci.failed, or in a session stage_yield or stage_message.")
                    String type,
            @Option(names = "--payload", paramLabel = "JSON", description = "Goes into the prompt of what it fires.")
                    @Nullable
                    String payload,
            @Option(
                            names = "--session",
                            paramLabel = "ID",
                            description = "The session it is about. Default: the one it runs in.")
                    @Nullable
                    String session) {
        EventLog.emit(cli.project(), type, payload == null ? MissingNode.getInstance() : parse(payload), session);
    }

    private static JsonNode parse(String payload) {
        try {
            return Json.read(payload);
        } catch (IOException e) {
            throw new BadInput("--payload is not JSON: " + Failures.firstLine(e), e);
        }
    }
}
