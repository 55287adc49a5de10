package dev.noodle.trackers;

import java.util.Comparator;
import java.util.List;

/**
 * A title, description, comment or review, with all that {@link Trust} needs to judge it.
 *
 * @param edits oldest first; on some boards only the last
 */
public record Writing(String text, Act written, List<Act> edits, List<Act> thumbsUp) {
    public Writing {
        edits = edits.stream().sorted(Comparator.comparing(Act::at)).toList();
        thumbsUp = List.copyOf(thumbsUp);
    }

    public User author() {
        return written.by();
    }

    /** The last edit, or else the writing itself. */
    Act lastChange() {
        return edits.isEmpty() ? written : edits.get(edits.size() - 1);
    }

    Writing withText(String other) {
        return new Writing(other, written, edits, thumbsUp);
    }
}
