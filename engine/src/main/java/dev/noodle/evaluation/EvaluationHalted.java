package dev.noodle.evaluation;

/** An evaluation can't go on. The message says why. */
public final class EvaluationHalted extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean capped;

    EvaluationHalted(String message, boolean capped) {
        super(message);
        this.capped = capped;
    }

    /** Whether a spending cap ended it, so that nothing is wrong and trying again is of no use. */
    public boolean capped() {
        return capped;
    }
}
