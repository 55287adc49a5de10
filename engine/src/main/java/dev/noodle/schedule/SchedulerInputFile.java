package dev.noodle.schedule;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BundledFiles;
import dev.noodle.files.Json;
import dev.noodle.orders.Order;
import dev.noodle.orders.Stage;
import dev.noodle.skills.Skill;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code .noodle/mise.json}: all that a scheduling agent needs to know, with the Go Noodle's fields among it. */
public final class SchedulerInputFile {
    public static final String FILE = "mise.json";

    private SchedulerInputFile() {}

    /**
     * What only the loop knows.
     *
     * @param orders the orders that have not landed, as the status shows them
     */
    public record Situation(
            List<Order> live,
            JsonNode orders,
            List<JsonNode> tickets,
            List<JsonNode> history,
            List<JsonNode> events,
            List<String> runtimes,
            List<String> warnings) {}

    public static JsonNode of(Snapshot snapshot, Situation situation, Instant now) {
        Config config = snapshot.config();
        ObjectNode mise = Json.object().put("generated_at", now.toString());
        ArrayNode backlog = mise.putArray("backlog");
        for (Todo todo : snapshot.backlog().inWorkOrder()) {
            Optional<String> whyNot = TodoReadiness.whyNot(todo, snapshot);
            ObjectNode item = TodoJson.of(todo, config, snapshot.plans())
                    .put("ready", whyNot.isEmpty() && !TodoReadiness.needsPlan(todo));
            whyNot.ifPresent(reason -> item.put("reason", reason));
            backlog.add(item);
        }
        mise.set("orders", situation.orders());
        List<Stage> active = situation.live().stream()
                .flatMap(order -> order.running().stream().map(order.stages()::get))
                .toList();
        ObjectNode summary = mise.putObject("active_summary").put("total", active.size());
        count(
                summary.putObject("by_task_key"),
                active.stream().map(stage -> stage.task().skill()));
        count(summary.putObject("by_status"), active.stream().map(stage -> "active"));
        count(
                summary.putObject("by_runtime"),
                active.stream().map(stage -> requireNonNull(stage.session()).runtime()));
        int most = config.concurrency().maxConcurrency();
        mise.putObject("resources")
                .put("max_concurrency", most)
                .put("active", active.size())
                .put("available", Math.max(0, most - active.size()));
        mise.putArray("tickets").addAll(situation.tickets());
        mise.putArray("recent_history").addAll(situation.history());
        mise.putArray("recent_events").addAll(situation.events());
        ObjectNode routing = mise.putObject("routing");
        routing.putObject("defaults")
                .put("provider", config.routing().provider())
                .put("model", requireNonNullElse(config.routing().model(), ""));
        routing.set("available_runtimes", Json.array(situation.runtimes()));
        mise.set("pipeline", Json.array(config.pipeline()));
        ArrayNode types = mise.putArray("task_types");
        snapshot.skills().all().stream()
                .filter(skill -> !skill.bundled() || config.pipeline().contains(skill.name()))
                .forEach(skill -> types.addObject()
                        .put("key", skill.name())
                        .put("description", skill.description())
                        .put("schedule", requireNonNullElse(skill.schedule(), "")));
        mise.set("warnings", Json.array(situation.warnings()));
        return mise;
    }

    private static void count(ObjectNode counts, Stream<String> keys) {
        keys.forEach(key -> counts.put(key, counts.path(key).asInt() + 1));
    }

    /** The scheduling agent's prompt. {@code guidance} is what people have told it since its last run. */
    public static String prompt(Project project, Skill skill, List<String> guidance) {
        PromptBuilder prompt =
                new PromptBuilder("You are Noodle's scheduler, running unattended in the user's own checkout.");
        prompt.skill(skill, skill.body());
        prompt.section(
                "Your files",
                "Read " + project.runtime(FILE)
                        + ". Write your orders to another file in that folder, then rename it to "
                        + project.runtime("orders-next.json") + ", and exit. Change nothing else, and don't commit.");
        prompt.section("The format of orders", BundledFiles.text("templates/schema/orders.md"));
        guidance.forEach(words -> prompt.quoted("From a person", words));
        return prompt.toString();
    }
}
