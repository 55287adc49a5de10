package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.control.LastRun;
import dev.noodle.orders.Finding;
import dev.noodle.orders.Spend;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The status in words. */
final class StatusText {
    static final int MAX_ROWS = 20;

    private StatusText() {}

    /** For a person, the line on the loop comes last, where it can't scroll away. */
    static void all(Terminal shell, JsonNode status) {
        if (shell.terminal()) {
            warnings(shell, status);
            orders(shell, status);
            shell.print((status.path("orders").isEmpty() && status.path("held").isEmpty() ? "" : "\n") + loop(status));
            spent(status).ifPresent(shell::print);
            return;
        }
        shell.print(loop(status));
        orders(shell, status);
        spent(status).ifPresent(spent -> shell.print("\n" + spent));
        warnings(shell, status);
    }

    private static String loop(JsonNode status) {
        return status.path("running").asBoolean()
                ? "The loop is running in " + status.path("mode").asText() + " mode. "
                        + status.path("summary").asText()
                : "The loop is not running. To start it, type: noodle start" + lastStop(status.path("last_stop"));
    }

    private static String lastStop(JsonNode stop) {
        return stop.isMissingNode()
                ? ""
                : "\n"
                        + new LastRun.Stop(
                                        Instant.parse(stop.path("at").asText()),
                                        stop.path("reason").asText(),
                                        false)
                                .describe(Instant.now());
    }

    private static Optional<String> spent(JsonNode status) {
        JsonNode today = status.path("today");
        if (!status.path("running").asBoolean() || today.path("tokens").asLong() == 0) {
            return Optional.empty();
        }
        Spend spend = new Spend(
                today.path("usd").asDouble(),
                today.path("tokens").asLong(),
                today.path("estimated").asBoolean());
        return Optional.of("Spent today: " + TerminalLog.spending(spend) + ".");
    }

    private static void warnings(Terminal shell, JsonNode status) {
        for (JsonNode warning : status.path("warnings")) {
            shell.warn(warning.asText());
        }
    }

    /** Every order that has begun, and the first of the todos in line and of those that are held. */
    static void orders(Terminal shell, JsonNode status) {
        if (shell.terminal()) {
            table(shell, StatusScreen.rows(status));
            return;
        }
        List<List<String>> rows = new ArrayList<>();
        int inLine = 0;
        for (JsonNode order : status.path("orders")) {
            if (order.has("created") || ++inLine <= MAX_ROWS) {
                rows.add(row(order));
            }
        }
        int held = 0;
        for (JsonNode todo : status.path("held")) {
            if (++held <= MAX_ROWS) {
                rows.add(heldRow(todo));
            }
        }
        table(shell, rows);
        int more = Math.max(0, inLine - MAX_ROWS) + Math.max(0, held - MAX_ROWS);
        if (more > 0) {
            shell.print("And " + more + " more. See: noodle status --json");
        }
    }

    private static void table(Terminal shell, List<List<String>> rows) {
        if (!rows.isEmpty()) {
            shell.print("");
            shell.table(rows);
        }
    }

    static List<String> row(JsonNode order) {
        return List.of(
                order.path("id").asText(),
                state(order),
                order.path("title").asText() + "\n"
                        + brief(order.path("reason").asText())
                        + (order.has("next") ? "\n" + order.path("next").asText() : ""));
    }

    static String state(JsonNode order) {
        return order.has("interrupted") ? "interrupted" : order.path("state").asText();
    }

    static List<String> heldRow(JsonNode todo) {
        return List.of(
                "#" + todo.path("id").asText(),
                "held",
                todo.path("title").asText() + "\nIt " + todo.path("reason").asText());
    }

    /** An order's findings, each on a new line, but for those that its reason gives already. */
    static String findings(JsonNode order) {
        return order.path("findings")
                .valueStream()
                .map(finding -> Finding.line(
                        finding.path("kind").asText(),
                        finding.path("path").asText(),
                        finding.path("text").asText()))
                .filter(line -> !order.path("reason").asText().contains(line))
                .map(line -> "\n" + line)
                .collect(Collectors.joining());
    }

    private static String brief(String reason) {
        List<String> lines = reason.strip().lines().toList();
        return lines.size() <= 12 ? String.join("\n", lines) : String.join("\n", lines.subList(0, 11)) + "\n…";
    }
}
