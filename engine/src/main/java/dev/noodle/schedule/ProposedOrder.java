package dev.noodle.schedule;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import dev.noodle.files.BadInput;
import dev.noodle.files.Json;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.Task;
import dev.noodle.skills.Skill;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * An order as someone wrote it in {@code orders-next.json}.
 *
 * @param groups its stages; those of one inner list run at once
 */
public record ProposedOrder(String id, String title, String rationale, List<List<Task>> groups) {
    private static final int MAX_ID = 100;
    private static final int MAX_STAGES = 200;

    /** The good orders of a file, and a sentence for each bad one. */
    public record Batch(List<ProposedOrder> orders, List<String> refusals) {}

    public static Batch read(JsonNode file, Snapshot snapshot, List<String> runtimes) {
        List<ProposedOrder> orders = new ArrayList<>();
        List<String> refusals = new ArrayList<>();
        JsonNode list = file.isArray() ? file : file.path("orders");
        if (!list.isArray() && !list.isNull()) {
            return new Batch(List.of(), List.of("orders-next.json must be an object with a list named orders."));
        }
        for (int i = 0; i < list.size(); i++) {
            try {
                orders.add(one(list.get(i), snapshot, runtimes));
            } catch (BadInput e) {
                String id = list.get(i).path("id").asText();
                refusals.add("orders-next.json: order " + (id.isEmpty() ? "number " + (i + 1) : id) + " is refused: "
                        + e.getMessage());
            }
        }
        Json.texts(file.path("action_needed")).forEach(need -> refusals.add("The scheduler asks for action: " + need));
        return new Batch(orders, refusals);
    }

    public static ProposedOrder one(JsonNode order, Snapshot snapshot, List<String> runtimes) {
        String id = text(order, "id");
        if (!OrderBrief.ID.matcher(id).matches() || id.length() > MAX_ID) {
            throw new BadInput(
                    "its id must match " + OrderBrief.ID + " and be at most " + MAX_ID + " characters long.");
        }
        if (id.equals(Snapshot.SCHEDULER)) {
            throw new BadInput("that id is the scheduling agent's own, and the engine decides when it runs.");
        }
        JsonNode stages = order.path("stages");
        if (!stages.isArray() || stages.isEmpty() || stages.size() > MAX_STAGES) {
            throw new BadInput("stages must be a list of 1 to " + MAX_STAGES + " stages.");
        }
        List<List<Task>> groups = new ArrayList<>();
        String previous = "";
        for (JsonNode stage : stages) {
            String group = text(stage, "group");
            if (group.isEmpty() || !group.equals(previous)) {
                groups.add(new ArrayList<>());
            }
            groups.get(groups.size() - 1).add(task(stage, snapshot, runtimes));
            previous = group;
        }
        JsonNode plan = order.path("plan");
        String plans = plan.isArray() ? String.join(", ", Json.texts(plan)) : text(order, "plan");
        ProposedOrder proposal = new ProposedOrder(
                id,
                text(order, "title"),
                (text(order, "rationale") + (plans.isEmpty() ? "" : "\n\nIts plans: " + plans)).strip(),
                groups);
        // Its todo may have been deleted while the scheduling agent was thinking.
        if (id.matches("(?:todo-)?\\d+")
                && proposal.todo(snapshot.backlog()).isEmpty()
                && groups.stream()
                        .flatMap(List::stream)
                        .allMatch(task -> task.prompt().isEmpty())) {
            throw new BadInput("there is no such todo, and no stage has a \"prompt\" that says what to do.");
        }
        return proposal;
    }

    /** One stage, in either spelling. */
    public static Task task(JsonNode stage, Snapshot snapshot, List<String> runtimes) {
        String name = text(stage, "do", "skill", "task_key");
        String prompt = (text(stage, "prompt") + "\n\n" + text(stage, "extra_prompt")).strip();
        String provider = text(stage, "with", "provider");
        String runtime = text(stage, "runtime");
        String model = text(stage, "model");
        if (name.isEmpty() && prompt.isEmpty()) {
            throw new BadInput("a stage needs a skill in \"do\", or a \"prompt\".");
        }
        Optional<Skill> skill = snapshot.skills().find(name);
        if (!name.isEmpty() && skill.isEmpty()) {
            throw new BadInput("there is no skill " + name + ". There are: " + snapshot.skillNames() + ".");
        }
        if (!provider.isEmpty() && !snapshot.config().knowsProvider(provider)) {
            throw new BadInput("there is no provider " + provider + ". Use "
                    + String.join(", ", Config.BUILT_IN_PROVIDERS) + " or a name under [agents].");
        }
        if (!runtime.isEmpty() && !runtimes.contains(runtime)) {
            throw new BadInput("there is no runtime " + runtime + ". There are: " + String.join(", ", runtimes) + ".");
        }
        return new Task(
                skill.map(Skill::name).orElse(""),
                prompt,
                provider.isEmpty() ? null : provider,
                model.isEmpty() ? null : model,
                runtime.isEmpty() ? null : runtime,
                skill.map(Skill::readOnly).orElse(false),
                skill.map(Skill::verdictRequired).orElse(false),
                null,
                null);
    }

    /** The first of these fields that is set. */
    private static String text(JsonNode object, String... keys) {
        for (String key : keys) {
            JsonNode value = object.path(key);
            if (value.isContainerNode()) {
                throw new BadInput(key + " must be text.");
            }
            if (!value.isNull() && !value.asText().isBlank()) {
                return value.asText().strip();
            }
        }
        return "";
    }

    /** The todo that its id names: {@code 7} and {@code todo-7} both belong to todo 7. */
    public Optional<Todo> todo(Backlog backlog) {
        return backlog.find(id)
                .or(() -> id.startsWith("todo-") ? backlog.find(id.substring("todo-".length())) : Optional.empty());
    }
}
