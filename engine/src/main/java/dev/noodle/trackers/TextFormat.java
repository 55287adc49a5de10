package dev.noodle.trackers;

import java.util.function.ToIntFunction;

/**
 * What a tracker's texts can hold.
 *
 * @param hidesComments whether it keeps HTML comments without showing them
 * @param size how much of the limit a Markdown text takes once it is in the tracker's format
 */
public record TextFormat(boolean hidesComments, int limit, ToIntFunction<String> size) {
    private static final String CUT = "*This is cut short to fit here. The whole text is in the repository.*\n\n";

    /** The comment as it is posted. The marker comes first, where no unclosed code fence can swallow it. */
    String comment(String name, String markdown) {
        String marker = CommentMarker.of(name, markdown).line(hidesComments) + "\n\n";
        return marker + fit(markdown, size.applyAsInt(marker));
    }

    /** The text, cut if need be so that it fits beside what is taken. */
    public String fit(String markdown, int taken) {
        String fitted = markdown;
        int end = markdown.length();
        for (int size = this.size.applyAsInt(fitted); size > limit - taken; size = this.size.applyAsInt(fitted)) {
            if (end == 0 || taken >= limit) {
                throw new TrackerFailure(
                        TrackerFailure.Kind.REFUSED, "The ticket's description is full, so nothing can be added.");
            }
            end = (int) (end * 0.98 * (limit - taken) / size);
            if (end > 0 && Character.isHighSurrogate(markdown.charAt(end - 1))) {
                end--;
            }
            fitted = CUT + markdown.substring(0, end);
        }
        return fitted;
    }
}
