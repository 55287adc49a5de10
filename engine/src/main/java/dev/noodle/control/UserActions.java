package dev.noodle.control;

import dev.noodle.agents.Sessions;
import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.plans.PlanApproval;
import dev.noodle.brain.todos.BacklogFile;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.trackers.scripts.AdapterScripts;
import dev.noodle.trackers.scripts.ScriptMirror;
import java.time.Instant;
import java.util.Optional;

/**
 * What a person does to a project, from the command line or the page alike. Their files are edited as their editor
 * would edit them, so this works whether or not a loop runs.
 */
public record UserActions(Project project, Config config) {
    /** Gives the new todo's id. Lines after the first are its details. With an adapter, its script adds the item. */
    public String addTodo(String text) {
        Optional<String> added = config.adapter() == null || text.isBlank() ? Optional.empty() : addByScript(text);
        return added.orElseGet(() -> BacklogFile.of(project, config).add(text));
    }

    private Optional<String> addByScript(String text) {
        try (Sessions sessions = new Sessions(project, () -> config)) {
            return ScriptMirror.add(
                    new AdapterScripts(project, sessions.commands(), () -> config), project, config, text);
        }
    }

    /** {@code hash} is that of the text which the person has read. */
    public void approve(Plan plan, String hash) {
        if (hash.isEmpty()) {
            throw new BadInput("An approval needs the hash of the text that was read as its \"value\".");
        }
        PlanApproval.approve(project.brain(config), plan.name(), hash, Instant.now());
    }
}
