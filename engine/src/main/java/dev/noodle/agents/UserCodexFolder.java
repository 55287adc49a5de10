package dev.noodle.agents;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlFactory;
import dev.noodle.agents.jobs.JobRecords;
import dev.noodle.config.Project;
import dev.noodle.files.Folders;
import dev.noodle.files.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Codex's own folder, with the user's settings and a journal of each conversation. */
record UserCodexFolder(Path path) {
    /** A conversation's id is a UUID that begins with the time of its start. */
    private static final Pattern ID = Pattern.compile("(\\p{XDigit}{8})-(\\p{XDigit}{4})-7.*");

    static UserCodexFolder of(Project project) {
        return new UserCodexFolder(project.resolve(project.environment().getOrDefault("CODEX_HOME", "~/.codex")));
    }

    JsonNode settings() {
        String toml = JobRecords.read(path.resolve("config.toml"));
        try (JsonParser parser = new TomlFactory().createParser(toml)) {
            return Json.read(parser);
        } catch (IOException e) {
            return Json.object(); // Codex says what is wrong with it.
        }
    }

    boolean trusts(Path project) {
        return settings()
                .path("projects")
                .propertyStream()
                .anyMatch(folder -> (project + "/").startsWith(folder.getKey() + "/")
                        && folder.getValue().path("trust_level").asText().equals("trusted"));
    }

    /** Journals are filed by the local day, in a zone that may not be ours. */
    Optional<Path> journal(String conversation) {
        Matcher id = ID.matcher(conversation);
        if (!id.matches()) {
            return Optional.empty();
        }
        LocalDate day = LocalDate.ofInstant(
                Instant.ofEpochMilli(Long.parseLong(id.group(1) + id.group(2), 16)), ZoneOffset.UTC);
        return Stream.of(day, day.minusDays(1), day.plusDays(1))
                .flatMap(date ->
                        Folders.list(path.resolve("sessions/" + date.toString().replace('-', '/'))).stream())
                .filter(file -> file.toString().endsWith(conversation + ".jsonl"))
                .findFirst();
    }
}
