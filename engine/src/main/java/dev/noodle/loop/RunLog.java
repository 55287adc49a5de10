package dev.noodle.loop;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.agents.SessionProgress;
import dev.noodle.control.EventLog;
import dev.noodle.files.Json;
import dev.noodle.orders.Effect;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.Spend;
import dev.noodle.state.LoopState;
import dev.noodle.status.RunSummary;
import dev.noodle.status.Status;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What has happened, for those who ask later: the user's terminal, the event log, the next mise and the tally. */
final class RunLog {
    private static final int MAX_FAILURES_IN_A_ROW = 5;
    private static final int RECENT = 50;

    private final EngineListener reporter;
    private final LoopState state;
    private final List<ObjectNode> unlogged = new ArrayList<>();
    private final Deque<JsonNode> sinceSchedule = new ArrayDeque<>();
    private final Deque<JsonNode> sessions = new ArrayDeque<>();
    private final Deque<Status.Landing> landings = new ArrayDeque<>();
    private final Deque<String> remarks = new ArrayDeque<>();
    private final Map<String, SessionProgress> progress = new HashMap<>();
    private List<String> refusals = List.of();
    private Set<String> warned = Set.of();
    private long sequence;
    private int landed;
    private int failed;
    private Spend spent = Spend.NONE;

    RunLog(EngineListener reporter, LoopState state) {
        this.reporter = reporter;
        this.state = state;
    }

    /** Tells of an order's event, and gives its payload. */
    JsonNode aboutOrder(Order order, Effect.Announce announce) {
        ObjectNode payload = Json.object().put("order_id", order.id());
        if (announce.stage() >= 0 && announce.stage() < order.stages().size()) {
            payload.put("stage_index", announce.stage())
                    .put("task_key", order.stages().get(announce.stage()).task().skill());
        }
        List<History.Run> runs = order.history().runs();
        if (!runs.isEmpty()
                && (announce.type().word().equals("stage.completed")
                        || announce.type().word().equals("stage.failed"))) {
            History.Run run = runs.get(runs.size() - 1);
            payload.put("session_id", run.session())
                    .put(
                            "message",
                            run.message()
                                    .substring(0, Math.min(1000, run.message().length())));
            keep(
                    sessions,
                    20,
                    Json.object()
                            .put("session_id", run.session())
                            .put("order_id", order.id())
                            .put("task_key", run.skill())
                            .put("status", announce.type().word().substring("stage.".length()))
                            .put("duration_s", run.duration().toSeconds())
                            .put(
                                    "completed_at",
                                    run.started().plus(run.duration()).toString()));
        }
        payload.put("reason", announce.text().lines().findFirst().orElse(""));
        reporter.happened(announce.type().word(), order.id(), announce.text());
        log(
                announce.type().word(),
                payload,
                order.id() + " " + payload.path("reason").asText());
        count(order, announce.type().word());
        return payload;
    }

    private void count(Order order, String type) {
        if (type.equals("order.completed")) {
            landed++;
            state.failuresInARow = 0;
            keep(
                    landings,
                    RECENT,
                    new Status.Landing(
                            order.id(),
                            order.assignment().title(),
                            Instant.now(),
                            order.history().spent()));
        } else if (type.equals("order.failed")) {
            failed++;
        }
    }

    /** Not once the failure is recorded: that waits while the checkout is on another branch, and the spending would not. */
    void countFailure() {
        if (++state.failuresInARow >= MAX_FAILURES_IN_A_ROW && state.paused == null) {
            state.paused = MAX_FAILURES_IN_A_ROW
                    + " orders in a row have failed, so the loop is paused rather than spend the backlog."
                    + " Mend the cause, then type: noodle resume";
            aboutLoop("loop.paused", state.paused);
        }
    }

    void aboutLoop(String type, String text) {
        reporter.happened(type, "", text);
        log(type, Json.object().put("reason", text), text);
    }

    /** Without this line, a session would seem to start twice for no reason. */
    void lost(Order order, String message) {
        reporter.happened("stage.lost", order.id(), message);
        log("stage.lost", Json.object().put("order_id", order.id()).put("reason", message), order.id() + " " + message);
    }

    void log(String type, JsonNode payload, String summary) {
        ObjectNode event = EventLog.event(type, payload, Instant.now());
        unlogged.add(event);
        heard(event, summary);
    }

    /** An event that the log has already. */
    void heard(JsonNode event, String summary) {
        ObjectNode entry = event.deepCopy();
        keep(sinceSchedule, RECENT, entry.put("seq", ++sequence).put("summary", summary));
    }

    /** The scheduling agent has dealt with the events up to this one. */
    void scheduled(String session, long upTo) {
        sinceSchedule.removeIf(event -> event.path("seq").asLong() <= upTo);
        reporter.happened("schedule.completed", "", "The scheduling agent finished.");
        unlogged.add(EventLog.event("schedule.completed", Json.object().put("session_id", session), Instant.now()));
    }

    void spent(String session, Spend more) {
        state.spend(session, more, Instant.now());
        spent = spent.plus(more);
        progress.remove(session);
    }

    void progress(String session, SessionProgress latest) {
        progress.put(session, latest);
    }

    Optional<String> activity(String session) {
        return Optional.ofNullable(progress.get(session))
                .map(latest -> latest.queueReason() == null ? latest.activity() : "queued: " + latest.queueReason());
    }

    /** The day's spending, with the tokens that running sessions have shown so far. */
    Spend today(Instant now) {
        return state.today(now)
                .plus(new Spend(
                        0,
                        progress.values().stream()
                                .mapToLong(SessionProgress::tokens)
                                .sum()));
    }

    /** A problem that has no state to derive it from, and so stays among the warnings until newer ones displace it. */
    void remark(String text) {
        remarks.remove(text);
        keep(remarks, 10, text);
    }

    /** What was wrong with the latest proposal. */
    void refused(List<String> reasons) {
        refusals = List.copyOf(reasons);
        reasons.forEach(reason -> log("promotion.failed", Json.object().put("reason", reason), reason));
    }

    /** All current warnings. Each is reported once, when it appears. */
    List<String> warnings(List<String> current) {
        List<String> all = Stream.of(current, refusals, remarks)
                .flatMap(Collection::stream)
                .distinct()
                .toList();
        all.stream().filter(text -> !warned.contains(text)).forEach(reporter::warned);
        warned = Set.copyOf(all);
        return all;
    }

    List<ObjectNode> takeUnlogged() {
        List<ObjectNode> events = List.copyOf(unlogged);
        unlogged.clear();
        return events;
    }

    List<JsonNode> sinceSchedule() {
        return List.copyOf(sinceSchedule);
    }

    long lastHeard() {
        return sequence;
    }

    List<JsonNode> sessions() {
        return List.copyOf(sessions);
    }

    List<Status.Landing> landings() {
        List<Status.Landing> newestFirst = new ArrayList<>(landings);
        Collections.reverse(newestFirst);
        return newestFirst;
    }

    RunSummary tally(Status last, boolean broken) {
        return new RunSummary(landed, failed, spent, broken, last);
    }

    private static <T> void keep(Deque<T> recent, int most, T item) {
        recent.addLast(item);
        if (recent.size() > most) {
            recent.removeFirst();
        }
    }
}
