package dev.noodle.agents;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.jobs.JobRecords;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds what Claude would be denied in a project, although its settings suggest otherwise. */
final class ClaudeDenialCheck {
    private static final String SHARED = ".claude/settings.json";

    private final Project project;
    private final Config.Agent settings;
    private final Path home;

    ClaudeDenialCheck(Project project, Config.Agent settings) {
        this.project = project;
        this.settings = settings;
        home = home(project);
    }

    static Path home(Project project) {
        return project.resolve(project.environment().getOrDefault("CLAUDE_CONFIG_DIR", "~/.claude"));
    }

    /** Whether the user's own settings give Claude this variable. */
    static boolean setsVariable(Project project, String name) {
        return json(home(project).resolve("settings.json")).path("env").has(name);
    }

    List<String> warnings() {
        String args = String.join(" ", settings.args());
        if (args.contains("skip-permissions") || args.contains("bypassPermissions")) {
            return List.of();
        }
        List<String> shared = rules(project.resolve(SHARED));
        boolean ignored = !shared.isEmpty() && !trusted();
        String allowed = Stream.of(
                        settings.args(),
                        settings.tools(),
                        ignored ? List.<String>of() : shared,
                        rules(project.resolve(".claude/settings.local.json")),
                        rules(home.resolve("settings.json")))
                .flatMap(List::stream)
                .collect(joining(" "));
        List<String> warnings = new ArrayList<>();
        if (args.matches("(?s).*--allowed(?:Tools|-tools).*") && !allowed.contains("Bash")) {
            warnings.add(
                    "--allowedTools in agents.claude.args replaces Noodle's list, so claude can't run tests or commit. To add to the list, use agents.claude.tools.");
        }
        if (ignored && !settings.tools().containsAll(shared)) {
            warnings.add("claude ignores the allow rules in " + SHARED
                    + " until you trust this folder. Run claude here once, and accept.");
        }
        json(project.resolve(".mcp.json"))
                .path("mcpServers")
                .propertyStream()
                .map(server -> "mcp__" + server.getKey().replaceAll("[^\\w-]", "_"))
                .filter(tool -> !allowed.contains(tool))
                .forEach(tool -> warnings.add(
                        "claude is offered a server in .mcp.json, and will be denied its tools. To allow them, add \""
                                + tool + "\" to agents.claude.tools."));
        return warnings;
    }

    private boolean trusted() {
        Path state = project.environment().containsKey("CLAUDE_CONFIG_DIR")
                ? home.resolve(".claude.json")
                : project.resolve("~/.claude.json");
        return json(state)
                .path("projects")
                .propertyStream()
                .anyMatch(folder -> (project.root() + "/").startsWith(folder.getKey() + "/")
                        && folder.getValue().path("hasTrustDialogAccepted").asBoolean());
    }

    private static List<String> rules(Path file) {
        return Json.texts(json(file).at("/permissions/allow"));
    }

    private static JsonNode json(Path file) {
        return Json.parse(JobRecords.read(file)).orElseGet(Json::object);
    }
}
