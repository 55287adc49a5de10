package dev.noodle.kit;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * A stand-in for the model APIs of Anthropic, OpenAI and Google, on a namespace's loopback. In each turn it runs
 * the script's shell commands, one tool call each, and then gives the script's answer.
 */
public final class ScriptedModel implements AutoCloseable {
    /** What each reply counts, input and output together. */
    public static final int TOKENS_PER_REPLY = Dialect.INPUT + Dialect.OUTPUT;

    private final Path folder;
    private final Process server;
    private final String url;

    public enum Failure {
        BAD_KEY,
        USAGE_LIMIT,
        OVERLOADED,
        /** The connection is closed without an answer. */
        HANG_UP
    }

    public ScriptedModel(Namespace namespace, Path folder) throws IOException {
        this.folder = Folders.create(folder);
        play("Done.");
        server = namespace.start(
                List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        ModelServer.class.getName(),
                        folder.toString()),
                Map.of("CLASSPATH", System.getProperty("java.class.path")),
                folder.resolve("server.log"));
        await().atMost(Duration.ofMinutes(1)).until(() -> Files.exists(folder.resolve("port")));
        url = "http://127.0.0.1:" + Files.readString(folder.resolve("port"));
    }

    /** Its address inside the namespace. */
    public String url() {
        return url;
    }

    /** Sets the script for all requests from now on. */
    public void play(String answer, String... commands) {
        write(Json.object().put("answer", answer), commands);
    }

    /** A step for a script that calls any tool, in place of a shell command. */
    public static String call(String tool, JsonNode arguments) {
        return Json.line(Json.object().put("tool", tool).set("arguments", arguments));
    }

    /** Runs the commands, and then fails in place of an answer. */
    public void fail(Failure failure, String... commands) {
        write(Json.object().put("failure", failure.name()), commands);
    }

    private void write(ObjectNode script, String... commands) {
        script.set("commands", Json.array(List.of(commands)));
        AtomicFiles.write(folder.resolve("script.json"), Json.line(script));
    }

    /** The body of the latest request that offered tools: the conversation as the CLI sent it. */
    public String lastRequest() throws IOException {
        return Files.readString(folder.resolve("request.json"));
    }

    @Override
    public void close() {
        server.destroy();
    }
}
