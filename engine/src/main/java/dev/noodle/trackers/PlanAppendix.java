package dev.noodle.trackers;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A plan below a description, between two markers so that it can be told from what people wrote around it. */
public final class PlanAppendix {
    private static final String START = "approved-plan";
    private static final String END = "end-of-plan";
    private static final int MARKERS_SIZE = 500;

    private final String plan;
    private final TextFormat format;

    PlanAppendix(String plan, TextFormat format) {
        this.plan = plan;
        this.format = format;
    }

    /** Whether the description, read as Markdown, has this version of the plan to its end. */
    public boolean isIn(String description) {
        Optional<CommentMarker> end = Optional.of(CommentMarker.of(END, plan));
        return description.lines().map(CommentMarker::parse).anyMatch(end::equals);
    }

    /** Markdown texts to be converted one by one, for a description that already takes this much of the limit. */
    public List<String> parts(int taken) {
        return List.of(
                CommentMarker.of(START, plan).line(format.hidesComments()),
                format.fit(plan, taken + MARKERS_SIZE),
                CommentMarker.of(END, plan).line(format.hidesComments()));
    }

    /** A description in Markdown with the plan added. */
    public String below(String description) {
        return (description.isEmpty() ? "" : description + "\n\n") + String.join("\n\n", parts(description.length()));
    }

    /** The description without any plans. */
    static String strip(String description) {
        List<String> kept = new ArrayList<>();
        CommentMarker open = null;
        for (String line : description.lines().toList()) {
            CommentMarker marker = CommentMarker.parse(line).orElse(null);
            if (open == null && marker != null && marker.name().equals(START)) {
                open = marker;
            } else if (open == null) {
                kept.add(line);
            } else if (marker != null && marker.name().equals(END)) {
                open = null;
            }
        }
        return String.join("\n", kept).strip();
    }
}
