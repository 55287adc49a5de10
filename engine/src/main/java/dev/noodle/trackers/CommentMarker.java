package dev.noodle.trackers;

import dev.noodle.files.Hashes;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The line by which the engine knows what it wrote, and from which text. It is made of plain words, which every
 * tracker's format keeps, while the text itself may come back changed.
 */
public record CommentMarker(String name, String digest) {
    private static final String NAME = "[a-z0-9-]{1,80}";
    private static final Pattern LINE = Pattern.compile("(?:<!-- |`)noodle (" + NAME + ") ([0-9a-f]{12})(?: -->|`)");

    static CommentMarker of(String name, String markdown) {
        if (!name.matches(NAME)) {
            throw new IllegalArgumentException("not a name for a comment: " + name);
        }
        return new CommentMarker(name, Hashes.brief(markdown.strip()));
    }

    static Optional<CommentMarker> parse(String line) {
        Matcher matcher = LINE.matcher(line.strip());
        return matcher.matches()
                ? Optional.of(new CommentMarker(matcher.group(1), matcher.group(2)))
                : Optional.empty();
    }

    String line(boolean hidden) {
        String words = "noodle " + name + " " + digest;
        return hidden ? "<!-- " + words + " -->" : "`" + words + "`";
    }
}
