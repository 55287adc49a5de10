package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.agents.jobs.JobRecords;
import dev.noodle.config.Project;
import java.util.List;
import java.util.stream.Collectors;

/** An order that was running or landing when its loop ended. Its sessions are jobs of their own, so they may work on. */
final class UnattendedOrder {
    private UnattendedOrder() {}

    /** Makes its entry in the status say what goes on now. Its {@code state} stays, since scripts know only those values. */
    static void describe(Project project, ObjectNode order) {
        List<JsonNode> begun = order.path("stages")
                .valueStream()
                .filter(stage -> stage.hasNonNull("session"))
                .toList();
        List<JsonNode> alive = begun.stream()
                .filter(stage -> JobRecords.underWay(
                        project.sessionDir(stage.path("session").asText()), project.environment()))
                .toList();
        if (!alive.isEmpty()) {
            order.put("reason", sessions(alive) + " outlived the loop. The next start takes over from there.");
            return;
        }
        order.put("interrupted", true);
        if (!begun.isEmpty()) {
            order.put("reason", sessions(begun) + " ended. The next start takes up the work.");
        } else if (order.path("state").asText().equals("landing")) {
            order.put("reason", "It goes back into the merge queue at the next start.");
        } else {
            order.put("reason", "Its gates run again at the next start.");
        }
    }

    private static String sessions(List<JsonNode> stages) {
        String labels =
                stages.stream().map(stage -> stage.path("label").asText()).collect(Collectors.joining(", "));
        return stages.size() == 1 ? "Its session (" + labels + ") has" : "Its sessions (" + labels + ") have";
    }
}
