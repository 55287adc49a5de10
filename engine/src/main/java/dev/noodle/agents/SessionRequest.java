package dev.noodle.agents;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A session to start.
 *
 * @param run a shell command to run in place of the provider
 * @param variables the NOODLE_* variables
 * @param writable folders outside {@code directory} that a sandbox must allow
 * @param skillFolder has files that the prompt refers to
 * @param readOnly takes no tool away: such a stage still runs tests and writes its protocol
 * @param resumeSession an earlier session whose conversation to continue, where that works
 */
public record SessionRequest(
        String id,
        String provider,
        @Nullable String model,
        @Nullable String run,
        String prompt,
        Path directory,
        Map<String, String> variables,
        List<Path> writable,
        @Nullable Path skillFolder,
        boolean readOnly,
        String runtime,
        @Nullable String resumeSession,
        @Nullable Double budgetUsd,
        @Nullable Long budgetTokens) {}
