package dev.noodle.agents;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One agent CLI: how to call it without a terminal, and how to read the JSON lines that it prints. */
interface Provider {
    /**
     * What a call is made from.
     *
     * @param writable folders outside the working directory that the agent must be able to write in
     * @param conversation the CLI's own id of the conversation to resume
     */
    record Invocation(
            SessionRequest request,
            Path folder,
            List<Path> writable,
            @Nullable String conversation) {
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

    /** Reads one event. Unknown ones are passed over. */
    void read(JsonNode event, StreamState stream);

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

    default boolean reportsCost() {
        return false;
    }

    /** The npm package that has it. */
    String npmPackage();

    /** What a user does to sign in, as an order without a full stop. */
    String signIn();

    /** Variables that make it bill an API account although the user has a subscription. */
    List<String> apiKeys();
}
