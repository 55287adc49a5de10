package dev.noodle.orders;

import dev.noodle.markdown.Verdict;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a session ended and what it left behind.
 *
 * @param message its final message, or what went wrong
 * @param question what it asked a person through a blocking event
 * @param work the branch afterwards; null if it could not be inspected
 * @param defects why its work can't go on as it is, such as a hook's refusal or leftover conflict markers
 * @param remarks what the record should mention, such as changes that were set aside
 */
public record StageReport(
        Outcome outcome,
        String message,
        @Nullable Verdict verdict,
        @Nullable String question,
        @Nullable Double usd,
        boolean estimated,
        long tokens,
        Duration duration,
        @Nullable BranchContents work,
        History.@Nullable PhaseRun phase,
        List<String> defects,
        List<String> remarks,
        List<Finding> findings) {

    public enum Outcome {
        SUCCEEDED,
        FAILED,
        /** Ended by the engine or a person. */
        STOPPED,
        /** Gone without a word, through no fault of its own. */
        LOST,
        /** Out of budget, or its provider is at a limit or can't be used. It waits, and runs again. */
        DEFERRED,
        /** The engine could not start it or save its work. */
        STALLED
    }

    /** For a session that never ran. */
    public static StageReport without(Outcome outcome, String message) {
        return new StageReport(
                outcome,
                message,
                null,
                null,
                null,
                false,
                0,
                Duration.ZERO,
                null,
                null,
                List.of(),
                List.of(),
                List.of());
    }
}
