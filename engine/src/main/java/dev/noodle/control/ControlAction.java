package dev.noodle.control;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What a control command asks for. The words are released names, and the aliases are the Go Noodle's. */
public sealed interface ControlAction {
    String name();

    /** Such as {@code request-changes}. */
    default String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    enum OnLoop implements ControlAction {
        PAUSE,
        RESUME,
        MODE,
        SET_MAX_CONCURRENCY,
        STOP_ALL,
        ENQUEUE,
        /** Another process reports what it has spent. */
        SPEND
    }

    enum OnOrder implements ControlAction {
        RUN,
        RETRY,
        CANCEL,
        REJECT,
        ACCEPT,
        REQUEST_CHANGES,
        STEER,
        STOP,
        PARK_REVIEW,
        ADVANCE,
        EDIT_ITEM,
        ADD_STAGE,
        REORDER,
        DISMISS,
        /** Its branch was changed by hand. The value is the patch that the person left, for an accept that follows it. */
        REREAD,
        /** With the value {@code agent}, a todo asks an agent for it. */
        REVERT
    }

    static Optional<ControlAction> of(String word) {
        String meant = switch (word) {
            case "drain" -> "pause";
            case "kill" -> "stop";
            case "requeue" -> "retry";
            case "skip" -> "cancel";
            case "merge" -> "accept";
            default -> word;
        };
        return Stream.<ControlAction>concat(Stream.of(OnLoop.values()), Stream.of(OnOrder.values()))
                .filter(action -> action.word().equals(meant))
                .findFirst();
    }
}
