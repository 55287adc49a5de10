package dev.noodle.loop;

import dev.noodle.events.EngineEvent;
import dev.noodle.events.EventBus;
import dev.noodle.files.Json;
import dev.noodle.landing.Lander;
import dev.noodle.loop.messages.Message;
import dev.noodle.orders.Effect;
import dev.noodle.orders.EngineEventType;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.orders.Stage;
import dev.noodle.orders.StageReport;
import dev.noodle.state.LoopState;
import java.time.Instant;
import java.util.Optional;

/** Takes in what sessions and landings have come to, and passes it on to their orders and to the listeners. */
record StageResults(
        LiveOrders live,
        LoopState state,
        SessionMeter meter,
        OrderIdClaims claims,
        ProviderHealth health,
        EventBus events) {
    void emitted(Message.SessionEmitted message, Instant now) {
        if (!claims.update(message.session(), message.event()) && !message.repeated()) {
            events.publish(EngineEvent.Emitted.of(message.event(), message.order(), now));
        }
    }

    void ended(Message.StageEnded message, Instant now) {
        Stage.Session session = message.session();
        StageReport report = message.report();
        claims.ended(session.id());
        meter.ended(session.id(), message.result(), now);
        if (message.result() != null) {
            health.sessionEnded(session.provider(), message.result(), live.policy());
        }
        if (report.outcome() == StageReport.Outcome.LOST) {
            // Without this, a session would seem to start twice for no reason.
            events.publish(EngineEvent.Announced.of(
                    message.order(), new Effect.Announce(EngineEventType.STAGE_LOST, report.message(), -1), now));
        }
        // The spending is on disk first: if a crash makes the next engine find this end again, it counts once.
        try {
            state.save();
        } finally {
            live.apply(message.order().id(), new Event.SessionEnded(session.id(), report));
        }
    }

    void answered(Lander.Answer answer, Instant now) {
        Optional<Order> order = live.find(answer.order());
        live.apply(answer.order(), answer.event());
        if (answer.newNote() != null && order.isPresent()) {
            events.publish(new EngineEvent.Announced(
                    EngineEventType.BUG_NOTED,
                    order.get(),
                    answer.newNote(),
                    Json.object().put("note", answer.newNote()).put("order_id", answer.order()),
                    now));
        }
    }
}
