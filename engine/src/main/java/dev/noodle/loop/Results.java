package dev.noodle.loop;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.agents.SessionProgress;
import dev.noodle.agents.SessionResult;
import dev.noodle.files.Json;
import dev.noodle.landing.Lander;
import dev.noodle.loop.effects.EffectRunner;
import dev.noodle.loop.effects.StageRunner;
import dev.noodle.loop.input.SnapshotLoader;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.orders.Spend;
import dev.noodle.orders.Stage;
import dev.noodle.orders.StageReport;
import dev.noodle.schedule.Snapshot;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes what workers, sessions and the merge queue report on their threads over to the loop's. */
final class Results implements EffectRunner.Feedback, StageRunner.Outlet, Lander.Listener {
    private static final Set<String> STAGE_EVENTS = Set.of("stage_yield", "stage_message");

    private final Parts parts;
    private final Mailbox mailbox;
    private final SnapshotLoader sources;

    Results(Parts parts, Mailbox mailbox, SnapshotLoader sources) {
        this.parts = parts;
        this.mailbox = mailbox;
        this.sources = sources;
    }

    @Override
    public void send(String order, Event event) {
        mailbox.execute(() -> parts.live.apply(order, event));
    }

    @Override
    public void warn(String text) {
        mailbox.execute(() -> parts.runLog.remark(text));
    }

    @Override
    public void progress(String session, SessionProgress progress) {
        mailbox.execute(() -> parts.runLog.progress(session, progress));
    }

    @Override
    public void event(Order order, String session, JsonNode event, boolean repeated) {
        String type = event.path("type").asText();
        mailbox.execute(() -> {
            if (parts.claims.hear(session, event) || repeated) {
                return;
            }
            parts.runLog.log(type, event.path("payload"), order.id() + " " + type);
            if (!STAGE_EVENTS.contains(type)) {
                parts.fire(order, type, event.path("payload"));
                parts.scheduler.wake();
            }
        });
    }

    @Override
    public void ended(Order order, Stage.Session session, @Nullable SessionResult result, StageReport report) {
        mailbox.execute(() -> {
            parts.claims.ended(session.id());
            parts.runLog.spent(session.id(), new Spend(requireNonNullElse(report.usd(), 0.0), report.tokens()));
            if (result != null) {
                parts.health.heard(session.provider(), result, Instant.now());
            }
            if (report.outcome() == StageReport.Outcome.LOST) {
                parts.runLog.lost(order, report.message());
            }
            // The spending is on disk first: if a crash makes the next engine hear this again, it counts once.
            try {
                parts.state.save();
            } finally {
                parts.live.apply(order.id(), new Event.SessionEnded(session.id(), report));
            }
        });
    }

    /** The ticks and the runLog of their landings arrive as one, or a tick would look like a person's cancel. */
    @Override
    public void answered(List<Lander.Answer> answers, boolean moved) {
        Optional<Snapshot> fresh = moved ? Optional.of(sources.read(false)) : Optional.empty();
        mailbox.execute(() -> {
            for (Lander.Answer answer : answers) {
                Optional<Order> order = parts.live.find(answer.order());
                parts.live.apply(answer.order(), answer.event());
                if (answer.newNote() != null && order.isPresent()) {
                    ObjectNode payload =
                            Json.object().put("note", answer.newNote()).put("order_id", answer.order());
                    parts.runLog.log("bug.noted", payload, answer.newNote());
                    parts.fire(order.get(), "bug.noted", payload);
                }
            }
            fresh.ifPresent(parts.inbound::see);
        });
    }
}
