package dev.noodle.trackers;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Who changed a ticket's title, description and labels, gathered from a board's log in any order. */
public final class History {
    private final Act created;
    private final List<Act> titleEdits = new ArrayList<>();
    private final List<Act> bodyEdits = new ArrayList<>();
    private final Map<String, Act> labels = new HashMap<>();

    public History(Act created) {
        this.created = created;
    }

    public void titleEdited(Act act) {
        titleEdits.add(act);
    }

    public void bodyEdited(Act act) {
        bodyEdits.add(act);
    }

    public void labelAdded(String id, Act act) {
        labels.merge(id, act, (known, other) -> known.after(other) ? known : other);
    }

    public Writing title(String text, List<Act> thumbsUp) {
        return new Writing(text, created, titleEdits, thumbsUp);
    }

    public Writing body(String text, List<Act> thumbsUp) {
        return new Writing(text, created, bodyEdits, thumbsUp);
    }

    /** A label that the log does not mention came with the ticket. */
    public Ticket.Label label(String id, String name) {
        return new Ticket.Label(name, labels.getOrDefault(id, created));
    }
}
