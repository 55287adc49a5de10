package dev.noodle.trackers;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Who changed a ticket's title, description and labels, gathered from a tracker's log in any order. */
public final class EditLog {
    private final Attribution created;
    private final List<Attribution> titleEdits = new ArrayList<>();
    private final List<Attribution> bodyEdits = new ArrayList<>();
    private final Map<String, Attribution> labels = new HashMap<>();

    public EditLog(Attribution created) {
        this.created = created;
    }

    public void titleEdited(Attribution act) {
        titleEdits.add(act);
    }

    public void bodyEdited(Attribution act) {
        bodyEdits.add(act);
    }

    public void labelAdded(String id, Attribution act) {
        labels.merge(id, act, (known, other) -> known.after(other) ? known : other);
    }

    public AuthoredText title(String text, List<Attribution> thumbsUp) {
        return new AuthoredText(text, created, titleEdits, thumbsUp);
    }

    public AuthoredText body(String text, List<Attribution> thumbsUp) {
        return new AuthoredText(text, created, bodyEdits, thumbsUp);
    }

    /** A label that the log does not mention came with the ticket. */
    public Ticket.Label label(String id, String name) {
        return new Ticket.Label(name, labels.getOrDefault(id, created));
    }
}
