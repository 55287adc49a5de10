package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The status's rows for a person. The top scrolls away, so what can wait comes first, briefly, and what needs them last. */
final class StatusScreen {
    private static final int MOST_IN_LINE = 5;

    /** The reasons for which a todo is held that ask nothing of anybody. */
    private static final List<String> AT_REST = List.of("has #hold", "waits for #", "waits on its tracker");

    private StatusScreen() {}

    static List<List<String>> rows(JsonNode status) {
        List<List<String>> inLine = new ArrayList<>();
        List<JsonNode> begun = new ArrayList<>();
        Set<String> listed = new HashSet<>();
        String said = "";
        for (JsonNode order : status.path("orders")) {
            listed.add(order.path("todo").asText());
            if (order.has("created")) {
                begun.add(order);
                continue;
            }
            // Most wait for the same thing, which is said once.
            String reason = order.path("reason").asText();
            String shape = reason.replace(order.path("id").asText(), "");
            inLine.add(List.of(
                    order.path("id").asText(),
                    order.path("state").asText(),
                    order.path("title").asText() + (shape.equals(said) ? "" : "\n" + reason)));
            said = shape;
        }
        List<List<String>> atRest = new ArrayList<>();
        List<List<String>> stuck = new ArrayList<>();
        for (JsonNode todo : status.path("held")) {
            String reason = todo.path("reason").asText();
            if (AT_REST.stream().anyMatch(reason::startsWith)) {
                atRest.add(List.of(
                        "#" + todo.path("id").asText(),
                        "held",
                        todo.path("title").asText() + " (" + reason.split(";", 2)[0] + ")"));
            } else if (!listed.contains(todo.path("id").asText())) {
                stuck.add(StatusText.heldRow(todo));
            }
        }
        begun.sort(Comparator.comparingInt(StatusScreen::urgency));
        List<List<String>> rows = new ArrayList<>(first(atRest, MOST_IN_LINE));
        rows.addAll(first(inLine, MOST_IN_LINE));
        begun.stream().filter(order -> urgency(order) < 2).forEach(order -> rows.add(StatusText.row(order)));
        rows.addAll(first(stuck, StatusText.MAX_ROWS));
        begun.stream().filter(order -> urgency(order) >= 2).forEach(order -> rows.add(StatusText.row(order)));
        return rows;
    }

    private static int urgency(JsonNode order) {
        return switch (order.path("state").asText()) {
            case "queued" -> 0;
            case "waiting", "failed" ->
                order.path("reviewable").asBoolean()
                        ? 3
                        : order.path("retrying").asBoolean() ? 0 : 2;
            default -> 1;
        };
    }

    private static List<List<String>> first(List<List<String>> rows, int most) {
        if (rows.size() <= most + 1) {
            return rows;
        }
        List<List<String>> some = new ArrayList<>(rows.subList(0, most));
        some.add(List.of("", "", "And " + (rows.size() - most) + " more. See: noodle todo list --open"));
        return some;
    }
}
