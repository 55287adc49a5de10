package dev.noodle.brain.plans;

import java.util.Locale;

/** Where a plan stands. It has the first status that applies. */
public enum PlanStatus {
    /** It or the index says so, or no phase is left. */
    DONE,
    CANCELLED,
    FEEDBACK,
    QUESTIONS,
    INVALID,
    DRAFT,
    /** Its Readiness Declaration is anything but ready. */
    NOT_READY,
    STALE,
    APPROVED,
    PLANNED;

    /** The word that {@code noodle plan list} shows. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
