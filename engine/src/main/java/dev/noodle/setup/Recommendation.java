package dev.noodle.setup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.config.TomlEdits;
import dev.noodle.files.Json;
import java.util.List;
import java.util.stream.Stream;

/**
 * A setting that most projects gain from. It is not the default, because a project that names no new key must behave as
 * it did.
 *
 * @param key as {@code table.key}
 * @param gain what it brings, as words that can follow the setting in a comment
 */
public record Recommendation(String key, JsonNode value, String gain) {
    /** The one list of them. An empty value is one that doesn't suit this project. */
    private static Stream<Recommendation> all(Project project, Config config) {
        return Stream.of(
                new Recommendation("git.land", TextNode.valueOf("squash"), "one ordinary commit for each order"),
                new Recommendation(
                        "sandbox.mode",
                        TextNode.valueOf("auto"),
                        "agents and gates can write only their own work, where bubblewrap runs"),
                new Recommendation(
                        "worktree.dir",
                        TextNode.valueOf("~/.local/state/noodle"),
                        "worktrees outside the checkout, where your tools don't find them"),
                new Recommendation(
                        "worktree.setup_inputs",
                        Json.array(SetupCommandInputs.of(
                                project.root(), config.worktree().setup())),
                        "setup runs again only when one of these changes"),
                new Recommendation(
                        "review.paths",
                        Json.array(List.of(
                                ".github/workflows",
                                ".gitlab-ci.yml",
                                config.brain().dir() + "/principles.md",
                                config.brain().dir() + "/principles")),
                        "changes to these wait for you in every mode"),
                new Recommendation(
                        "review.tests", BooleanNode.TRUE, "work that weakens the tests or the gates waits for you"),
                new Recommendation("review.prove_tests", BooleanNode.TRUE, "new tests are run on the old code too"),
                new Recommendation("limits.repeats", IntNode.valueOf(2), "the same failure twice in a row asks you"),
                new Recommendation(
                        "notify.desktop", BooleanNode.TRUE, "your desktop tells you when something waits for you"));
    }

    /** Those that a configuration doesn't set. A key with another value is a choice that somebody made. */
    static List<Recommendation> missingFrom(String toml, Project project) {
        return all(project, Config.parse(toml, project))
                .filter(setting -> !(setting.value.isArray() && setting.value.isEmpty()))
                .filter(setting -> !TomlEdits.has(toml, setting.key))
                .toList();
    }

    /** The configuration with all that it lacks. */
    static String addMissing(String toml, Project project) {
        String edited = toml;
        for (Recommendation setting : missingFrom(toml, project)) {
            edited = TomlEdits.add(edited, setting.key, setting.value, setting.gain);
        }
        return edited;
    }

    /** Such as {@code git.land = "squash"}. */
    public String setting() {
        return key + " = " + TomlEdits.write(value);
    }
}
