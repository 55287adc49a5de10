package dev.noodle.landing;

import dev.noodle.orders.Event;
import dev.noodle.orders.History;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Work that is to go on the target. It is built afresh on each commit that it may come to stand on. */
interface Candidate {
    /** {@code gateRuns} are those that it has passed in the queue, for its record. */
    Result buildOn(String onto, List<History.GateRun> gateRuns);

    sealed interface Result {}

    /**
     * The commit to move the target to, which is {@code onto} itself if nothing is left to do.
     *
     * @param code the fingerprint of its tree, or null if it changes nothing that gates look at
     * @param squashed the tip of the branch that it stands for, if that is not in its history
     * @param answer what is reported once the target is there
     */
    record Built(
            String commit, @Nullable String code, @Nullable String squashed, Lander.Answer answer) implements Result {
        static Built landing(String id, String commit, @Nullable String code, @Nullable String squashed) {
            return new Built(commit, code, squashed, new Lander.Answer(id, new Event.Landed(commit)));
        }
    }

    /** It can't go on this commit, and the event says why. */
    record Declined(Event event) implements Result {}
}
