package dev.noodle.schedule;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.brain.notes.NotePaths;
import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.plans.Plans;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import dev.noodle.files.Json;
import org.jspecify.annotations.Nullable;

/** A todo as {@code noodle todo list --json} and the mise show it. */
public final class TodoJson {
    private TodoJson() {}

    public static ObjectNode of(Todo todo, Config config, Plans plans) {
        ObjectNode item = Json.object()
                .put("id", todo.id())
                .put("title", todo.title())
                .put("status", todo.done() ? "done" : "open")
                .put("section", todo.section());
        item.set("tags", Json.array(todo.tags()));
        item.put("plan", planPath(todo, config, plans));
        item.set("depends_on", Json.array(todo.dependsOn()));
        return item.put("estimate", todo.estimate())
                .put("details", todo.details())
                .put("line", todo.line());
    }

    /** From the project's root, as the Go Noodle's adapters give it. */
    private static @Nullable String planPath(Todo todo, Config config, Plans plans) {
        if (todo.plan() == null) {
            return null;
        }
        return config.brain().dir() + "/"
                + TodoReadiness.planOf(todo)
                        .flatMap(plans::get)
                        .map(Plan::path)
                        .orElse(NotePaths.withoutMd(requireNonNullElse(todo.planLink(), "plans/" + todo.plan()))
                                + ".md");
    }
}
