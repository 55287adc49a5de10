package dev.noodle.trackers.scripts;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.files.Json;
import dev.noodle.markdown.Markdown;
import dev.noodle.trackers.mirror.ImportedTodo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the {@code sync} script printed.
 *
 * @param problems the lines that were passed over, any of which may have been an item
 */
record SyncOutput(Map<String, Item> items, List<String> problems) {
    private static final int LONGEST_LINE = 1 << 20;
    private static final int MOST_PROBLEMS = 20;
    private static final Pattern ID = Pattern.compile("(?!-)\\P{Cntrl}{1,200}");
    private static final Pattern NUMBERED = Pattern.compile("\\s*+(\\d{1,18})[.)]\\s++\\[.](.*+)");
    private static final Pattern LABELS =
            Pattern.compile("#[\\w-]++|~(?:small|medium|large)|\\[\\[[^\\[\\]]{0,300}+]]|<!--[^<>]{0,300}>");
    private static final List<String> BODIES = List.of("description", "body", "details");
    private static final List<String> KNOWN =
            List.of("id", "title", "status", "plan", "tags", "url", "description", "body", "details");

    record Item(String id, JsonNode json) {
        String title() {
            return json.path("title").asText();
        }

        boolean done() {
            return json.path("status").asText().equals("done");
        }

        /** Fields that mean nothing to the engine pass through to the agent. */
        ImportedTodo text() {
            ObjectNode rest = ((ObjectNode) json.deepCopy()).remove(KNOWN);
            return new ImportedTodo(
                    title(),
                    BODIES.stream()
                            .map(json::path)
                            .filter(JsonNode::isTextual)
                            .map(JsonNode::asText)
                            .collect(joining("\n\n")),
                    ImportedTodo.link(json.path("url").asText())
                            + (rest.isEmpty() ? "" : "\n\n" + Markdown.fenced(Json.line(rest))));
        }
    }

    static SyncOutput read(String output) {
        Map<String, Item> items = new LinkedHashMap<>();
        List<String> problems = new ArrayList<>();
        int number = 0;
        for (String line : output.lines().toList()) {
            number++;
            Optional<String> problem = line.isBlank() ? Optional.empty() : add(line, items);
            if (problem.isPresent() && problems.size() < MOST_PROBLEMS) {
                problems.add("Line " + number + " from the backlog's sync script " + problem.get()
                        + ", and is passed over.");
            }
        }
        return new SyncOutput(items, problems);
    }

    private static Optional<String> add(String line, Map<String, Item> items) {
        if (line.length() > LONGEST_LINE) {
            return Optional.of("is longer than 1 MiB");
        }
        JsonNode json = Json.parse(line).orElse(null);
        if (json == null || !json.isObject()) {
            return Optional.of("is not a JSON object");
        }
        JsonNode id = json.path("id");
        if (!(id.isTextual() || id.isIntegralNumber())
                || id.asText().isBlank()
                || !ID.matcher(id.asText()).matches()) {
            return Optional.of("needs an id of up to 200 characters that does not start with -");
        }
        if (!json.path("title").isTextual()) {
            return Optional.of("needs a title");
        }
        return Optional.ofNullable(items.putIfAbsent(id.asText(), new Item(id.asText(), json)))
                .map(first -> "repeats the id " + first.id());
    }

    /**
     * The ids of the items that are only the backlog's own lines, read back by a script that works on the same file.
     * Such a script knows no code fences or comments, so lines are compared and not todos.
     */
    Set<String> echoesOf(Backlog backlog) {
        Set<String> echoes = new HashSet<>();
        backlog.text().lines().map(NUMBERED::matcher).filter(Matcher::matches).forEach(line -> {
            Item item = items.get(line.group(1));
            if (item != null && words(item.title()).equals(words(line.group(2)))) {
                echoes.add(item.id());
            }
        });
        for (Item item : items.values()) {
            backlog.find(item.id())
                    .filter(todo -> words(todo.title()).equals(words(item.title())))
                    .ifPresent(todo -> echoes.add(item.id()));
        }
        return echoes;
    }

    /** Scripts differ in which labels they take out of a title. */
    private static String words(String title) {
        return LABELS.matcher(title).replaceAll("").replaceAll("[^\\p{L}\\p{N}]++", "");
    }
}
