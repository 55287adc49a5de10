package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.sandbox.AgentHomeFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One agent CLI: how to call it without a terminal, and how to read the JSON lines that it prints. */
interface Provider {
    /**
     * What a call is made from.
     *
     * @param writable folders outside the working directory that the agent must be able to write in
     * @param tools what the user allows it besides our own list
     * @param conversation the CLI's own id of the conversation to resume
     * @param sandboxed whether it runs in Noodle's sandbox
     */
    record Invocation(
            Project project,
            SessionRequest request,
            Path folder,
            List<Path> writable,
            List<String> tools,
            @Nullable String conversation,
            boolean sandboxed) {
        /** Where the CLI is to write its {@linkplain Provider#leftovers leftovers}. */
        Path output() {
            return sandboxed ? SandboxPolicy.output(folder) : folder;
        }

        /** With the skill's folder, for a CLI that reads only in the folders that it is told of. */
        List<Path> reachable() {
            return Stream.concat(
                            writable.stream(),
                            Stream.ofNullable(request.skillFolder()).filter(Files::isDirectory))
                    .toList();
        }
    }

    /** Adds the arguments for a run that takes its prompt from standard input. */
    void arguments(Invocation call, ProviderArguments words);

    /** Reads one event of its stream or its journal. Unknown ones are passed over. */
    void read(JsonNode event, StreamState stream);

    /** A second file of events, for a CLI that writes more about a conversation there than in its stream. */
    default Optional<Path> journal(Project project, String conversation) {
        return Optional.empty();
    }

    /** The names of the files that {@link #readLeftovers} reads. */
    default List<String> leftovers() {
        return List.of();
    }

    /** What it keeps in the home. */
    AgentHomeFiles state(Project project);

    /** Reads what the CLI left outside its stream, after it has exited. */
    default void readLeftovers(Path folder, StreamState stream) {}

    /** Whether a run that ended without its final event did so for want of a sign-in. */
    default boolean signedOut(int exitCode, String errors) {
        return false;
    }

    /** Whether a run that ended with this error did so through an outage, although its stream did not say so. */
    default boolean outage(int exitCode, String error) {
        return false;
    }

    /** Whether one message comes as several events. */
    default boolean speaksInPieces() {
        return false;
    }

    /** Whether it tells its cost, and holds itself to a budget of dollars. */
    default boolean reportsCost() {
        return false;
    }

    /** The files of instructions that it loads in this project, if they are there. The first is its own. */
    List<String> instructionFiles(Project project);

    /** What it would pass over in the project's files or be denied, each with the cure. */
    default List<String> warnings(Project project, Config.Agent settings) {
        return List.of();
    }

    /** The npm package that has it. */
    String npmPackage();

    /** What a user does to sign in, as an order without a full stop. */
    String signIn();

    /** Variables that make it bill an API account although the user has a subscription. */
    List<String> apiKeys();
}
