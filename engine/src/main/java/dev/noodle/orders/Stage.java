package dev.noodle.orders;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One step of an order and how far it has come.
 *
 * @param group neighbouring stages of one group run at once
 * @param side whether it runs in a worktree of its own, as the members of a group do
 * @param notes what its next session is told: why the work came back, or a person's message
 * @param resume the earlier session whose conversation the next one continues
 * @param notBefore the end of its delay after a failure
 * @param since the commit that its changes are counted from, or empty for the order's base; null before its first session
 */
public record Stage(
        Task task,
        int group,
        boolean side,
        Status status,
        @Nullable Session session,
        List<String> notes,
        @Nullable String resume,
        @Nullable Instant notBefore,
        @Nullable String since) {

    public enum Status {
        PENDING,
        RUNNING,
        /** Its work is done, and a person has yet to confirm its checkpoint. */
        UNCONFIRMED,
        DONE
    }

    /**
     * A running session, which was told the first {@code told} of the stage's notes.
     *
     * @param allowance the dollars that are set aside for it, if any
     * @param tokenAllowance the same in tokens
     */
    public record Session(
            String id,
            String provider,
            @Nullable String model,
            String runtime,
            Instant started,
            int told,
            boolean skipped,
            @Nullable Double allowance,
            @Nullable Long tokenAllowance) {}

    /** The stages for tasks in groups, none begun. */
    public static List<Stage> of(List<List<Task>> groups) {
        List<Stage> stages = new ArrayList<>();
        for (int group = 0; group < groups.size(); group++) {
            for (Task task : groups.get(group)) {
                stages.add(pending(task, group, groups.get(group).size() > 1));
            }
        }
        return List.copyOf(stages);
    }

    static Stage pending(Task task, int group, boolean side) {
        return new Stage(task, group, side, Status.PENDING, null, List.of(), null, null, null);
    }

    public boolean finished() {
        return status == Status.DONE || status == Status.UNCONFIRMED;
    }

    Stage running(Session started, String head) {
        return new Stage(
                task, group, side, Status.RUNNING, started, notes, resume, null, requireNonNullElse(since, head));
    }

    /** To run again, with what it was told so far. */
    Stage again(@Nullable String conversation, @Nullable Instant earliest) {
        return new Stage(task, group, side, Status.PENDING, null, notes, conversation, earliest, since);
    }

    /** After a session that succeeded. A note that came too late for that session keeps the stage open. */
    Stage succeeded() {
        List<String> unread = List.copyOf(notes.subList(session == null ? 0 : session.told(), notes.size()));
        boolean checkpoint = task.phase() != null && task.phase().checkpoint() != null;
        Status finished = checkpoint ? Status.UNCONFIRMED : Status.DONE;
        return new Stage(
                task, group, side, unread.isEmpty() ? finished : Status.PENDING, null, unread, null, null, since);
    }

    /** Finished as it was before work was sent back to it. Its checkpoint is asked for again. */
    Stage untouched() {
        return done().succeeded();
    }

    Stage done() {
        return new Stage(task, group, side, Status.DONE, null, List.of(), null, null, since);
    }

    /** Done, or bound to count as done when its session has stopped. */
    Stage skipped() {
        if (session == null) {
            return done();
        }
        Session ending = new Session(
                session.id,
                session.provider,
                session.model,
                session.runtime,
                session.started,
                session.told,
                true,
                session.allowance,
                session.tokenAllowance);
        return new Stage(task, group, side, status, ending, notes, resume, notBefore, since);
    }

    Stage told(String note) {
        List<String> more = Stream.concat(notes.stream(), Stream.of(note)).toList();
        return new Stage(task, group, side, status, session, more, resume, notBefore, since);
    }

    Stage with(Task changed) {
        return new Stage(changed, group, side, status, session, notes, resume, notBefore, since);
    }

    Stage inGroup(int moved) {
        return new Stage(task, moved, side, status, session, notes, resume, notBefore, since);
    }
}
