package dev.noodle.loop;

import dev.noodle.agents.SessionProgress;
import dev.noodle.orders.Spend;
import dev.noodle.state.LoopState;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** What the running sessions are doing, and what this run's sessions have spent. */
final class SessionMeter {
    private final LoopState state;
    private final Map<String, SessionProgress> progress = new HashMap<>();
    private Spend spent = Spend.NONE;

    SessionMeter(LoopState state) {
        this.state = state;
    }

    void progressed(String session, SessionProgress latest) {
        progress.put(session, latest);
    }

    void ended(String session, Spend cost, Instant now) {
        state.spend(session, cost, now);
        spent = spent.plus(cost);
        progress.remove(session);
    }

    Optional<String> activity(String session) {
        return Optional.ofNullable(progress.get(session))
                .map(latest -> latest.queueReason() == null ? latest.activity() : "queued: " + latest.queueReason());
    }

    Spend thisRun() {
        return spent;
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
}
