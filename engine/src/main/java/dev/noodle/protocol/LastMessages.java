package dev.noodle.protocol;

import dev.noodle.orders.History;
import dev.noodle.orders.StageReport;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The handoff of each stage or phase that may write: the final message of its last session that succeeded. */
public final class LastMessages {
    private LastMessages() {}

    public static List<History.Run> of(History history) {
        Map<String, History.Run> byStage = new LinkedHashMap<>();
        history.runs().stream()
                .filter(run -> run.wrote()
                        && run.outcome() == StageReport.Outcome.SUCCEEDED
                        && !run.message().isBlank())
                .forEach(run -> byStage.put(run.label(), run));
        return List.copyOf(byStage.values());
    }
}
