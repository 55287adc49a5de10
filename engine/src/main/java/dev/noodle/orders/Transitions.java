package dev.noodle.orders;

import java.util.Optional;

/** The one function that moves an order. An event changes the facts; {@link Progression} then draws the consequences. */
public final class Transitions {
    private Transitions() {}

    /** An event that no longer applies, or a request that is refused, changes nothing. */
    public static Transition apply(Order order, Event event, TransitionFacts policy) {
        MutableOrder draft = new MutableOrder(order, policy);
        if (event instanceof Event.Request request) {
            if (refusal(order, request).isPresent()) {
                return draft.transition();
            }
            // A stage that a person adds or changes is to run, whatever comes of a round of talk.
            draft.talkedOver = null;
            RequestRules.grant(draft, request);
        } else if (event instanceof Event.Fact fact) {
            learn(draft, fact);
        }
        FindingRules.announce(order, draft);
        Progression.advance(draft);
        reportWaiting(order, draft);
        if (event instanceof Event.Reread) {
            Progression.keepAsking(order, draft);
        }
        return draft.transition();
    }

    /** Why the order can't do as asked, if so. */
    public static Optional<String> refusal(Order order, Event.Request request) {
        return RequestRules.refusal(order, request);
    }

    private static void learn(MutableOrder draft, Event.Fact fact) {
        if (fact instanceof Event.Resumed) {
            resume(draft);
        } else if (fact instanceof Event.Reconsidered) {
            // The mode may have changed while the order waited in the merge queue.
            if (draft.step == Order.Step.LANDING && !Progression.cleared(draft)) {
                draft.interrupt();
            }
        } else if (fact instanceof Event.Dispatched dispatched) {
            SessionRules.dispatch(draft, dispatched);
        } else if (fact instanceof Event.SessionEnded ended) {
            SessionRules.ended(draft, ended);
        } else if (fact instanceof Event.TodoChanged changed) {
            EditRules.todoChanged(draft, changed);
        } else if (fact instanceof Event.PlanHeld held) {
            EditRules.planHeld(draft, held.reason());
        } else if (fact instanceof Event.Replanned replanned) {
            EditRules.replanned(draft, replanned);
        } else {
            ResultRules.learn(draft, fact);
        }
    }

    private static void resume(MutableOrder draft) {
        // A restart is the usual way to mend what stalled an order, and obstacles are looked for afresh.
        if (draft.holds(Hold.Kind.STALLED) || draft.holds(Hold.Kind.OBSTRUCTED) || draft.holds(Hold.Kind.RED)) {
            draft.hold = null;
        }
        switch (draft.step) {
            case STAGES -> {
                draft.order().running().forEach(stage -> draft.emit(new Effect.AdoptSession(stage)));
                if (draft.ending != null
                        || draft.setbacks.stream().anyMatch(s -> s.cost() == SetbackReason.Cost.FREE)) {
                    draft.interrupt();
                }
            }
            case GATES -> draft.step = Order.Step.CHECKS;
            // Only the merge queue can tell whether the landing went through before the engine stopped.
            case LANDING -> {
                draft.emit(new Effect.Land());
                if (draft.ending != null
                        || !draft.setbacks.isEmpty()
                        || draft.hold != null
                        || !Progression.cleared(draft)) {
                    draft.interrupt();
                }
            }
            case CLOSING -> draft.emit(new Effect.Close());
            case RELEASING -> draft.emit(new Effect.Release());
            case CHECKS, CLOSED, GONE -> {}
        }
    }

    private static void reportWaiting(Order before, MutableOrder draft) {
        Hold hold = draft.hold;
        if (hold == null || hold.kind() == Hold.Kind.START) {
            return;
        }
        boolean news = before.hold() == null || !before.hold().reason().equals(hold.reason());
        if (news) {
            draft.announce(EngineEventType.ORDER_WAITING, "waits: " + hold.reason());
        }
        Order order = draft.order();
        boolean justCameToRest = news || !before.running().isEmpty();
        if (justCameToRest
                && order.running().isEmpty()
                && order.begun()
                && order.ending() == null
                && order.step() != Order.Step.GATES
                && hold.kind() != Hold.Kind.STALLED) {
            draft.emit(new Effect.WriteProtocol());
        }
    }
}
