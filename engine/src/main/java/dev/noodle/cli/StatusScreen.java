package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The status's rows for a person. The top scrolls away, so what can wait comes first, briefly, and what needs them last. */
final class StatusScreen {
    private static final int IN_LINE = 0;
    private static final int AT_WORK = 1;
    private static final int STUCK = 2;
    private static final int TO_DECIDE = 3;

    private static final int MOST_IN_LINE = 5;

    /** The reasons for which a todo is held that ask nothing of anybody. */
    private static final List<String> AT_REST = List.of("has #hold", "waits for #", "waits on its tracker");

    private StatusScreen() {}

    static List<List<String>> rows(JsonNode status) {
        List<JsonNode> orders = status.path("orders")
                .valueStream()
                .sorted(Comparator.comparingInt(StatusScreen::urgency))
                .toList();
        Set<String> listed =
                orders.stream().map(order -> order.path("todo").asText()).collect(Collectors.toSet());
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
        List<List<String>> rows = new ArrayList<>(first(atRest, MOST_IN_LINE));
        rows.addAll(first(
                inLine(orders.stream()
                        .filter(order -> urgency(order) == IN_LINE)
                        .toList()),
                MOST_IN_LINE));
        orders.stream().filter(order -> urgency(order) == AT_WORK).forEach(order -> rows.add(StatusText.row(order)));
        rows.addAll(first(stuck, StatusText.MAX_ROWS));
        rows.addAll(
                waiting(orders.stream().filter(order -> urgency(order) >= STUCK).toList()));
        return rows;
    }

    private static int urgency(JsonNode order) {
        String state = order.path("state").asText();
        if (!order.has("created") || state.equals("queued")) {
            return IN_LINE;
        }
        if (order.path("reviewable").asBoolean()) {
            return TO_DECIDE;
        }
        return state.equals("running")
                        || state.equals("landing")
                        || order.path("retrying").asBoolean()
                ? AT_WORK
                : STUCK;
    }

    /** Most of them wait for the same thing, which is said once. */
    private static List<List<String>> inLine(List<JsonNode> orders) {
        Set<String> said = new HashSet<>();
        return orders.stream()
                .map(order -> said.add(gist(order)) ? StatusText.row(order) : titleOnly(order))
                .toList();
    }

    /** Of those that wait for the same decision, only the last says what to type. */
    private static List<List<String>> waiting(List<JsonNode> orders) {
        Map<String, JsonNode> last = new HashMap<>();
        orders.forEach(order -> last.put(gist(order), order));
        return orders.stream()
                .map(order -> order.equals(last.get(gist(order)))
                        ? StatusText.row(order)
                        : StatusText.row(((ObjectNode) order).deepCopy().without("next")))
                .toList();
    }

    private static String gist(JsonNode order) {
        return (order.path("reason").asText() + order.path("next").asText())
                .replace(order.path("id").asText(), "");
    }

    private static List<String> titleOnly(JsonNode order) {
        return List.of(
                order.path("id").asText(),
                order.path("state").asText(),
                order.path("title").asText());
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
