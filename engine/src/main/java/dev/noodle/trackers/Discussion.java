package dev.noodle.trackers;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The comments of one ticket or pull request. Writing always reads first, which makes it safe to repeat. */
public interface Discussion {
    /** As the board hands them over, in any order. */
    List<Comment> fetch();

    /** Returns the new comment's id. */
    String create(String markdown);

    void edit(String id, String markdown);

    default List<Comment> read(TrackerUser me) {
        return fetch().stream()
                .map(comment -> comment.seenBy(me))
                .sorted(Comparator.comparing(
                        comment -> comment.writing().written().at()))
                .toList();
    }

    /** See {@link Tracker#post}. */
    default Comment post(TrackerUser me, TextFormat format, String name, String markdown) {
        String text = format.comment(name, markdown);
        Optional<Comment> old = Comment.named(read(me), name);
        if (old.isPresent() && old.get().says(markdown)) {
            return old.get();
        }
        String id = old.isPresent() && edited(old.get().id(), text) ? old.get().id() : create(text);
        return read(me).stream()
                .filter(comment -> comment.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new TrackerFailure(
                        TrackerFailure.Kind.UNAVAILABLE,
                        "The board took comment " + id + " but does not list it yet."));
    }

    private boolean edited(String id, String text) {
        try {
            edit(id, text);
            return true;
        } catch (TrackerFailure e) {
            if (e.passing() || e.kind() == TrackerFailure.Kind.UNAUTHORIZED) {
                throw e;
            }
            return false;
        }
    }
}
