package dev.noodle.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.BadInput;
import dev.noodle.files.DecodedText;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Lines;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One protocol file: the engine's part between its markers, and whatever others wrote around it.
 *
 * @param before with any frontmatter
 */
record ProtocolFileText(String before, String own, String after) {
    private static final String BEGIN = "<!-- noodle:begin -->";
    private static final String END = "<!-- noodle:end -->";
    private static final Pattern BEGIN_LINE = Pattern.compile("^" + BEGIN + "[ \\t]*$", Pattern.MULTILINE);
    private static final Pattern END_LINE = Pattern.compile("^" + END + "[ \\t]*$", Pattern.MULTILINE);

    /** markdownlint reads no settings in a subfolder, and the file holds text that nobody wrote with it in mind. */
    private static final String NO_LINT = "<!-- markdownlint-disable-file -->";

    /** Whatever an agent made of a file, the record must still be written. */
    static String decode(byte[] bytes) {
        try {
            return DecodedText.decode(bytes, "a protocol file").content();
        } catch (BadInput e) {
            return new String(bytes, UTF_8).replace("\0", "");
        }
    }

    /** A text whose markers are missing is all somebody else's. */
    static ProtocolFileText of(String text) {
        Matcher begin = BEGIN_LINE.matcher(text);
        Matcher end = END_LINE.matcher(text);
        if (begin.find() && end.find(begin.end())) {
            return new ProtocolFileText(
                    text.substring(0, begin.start()),
                    Lines.withNewline(text.substring(begin.end(), end.start()), "\n"),
                    text.substring(end.end()));
        }
        return new ProtocolFileText(BEGIN_LINE.matcher(text).replaceAll("").stripTrailing() + "\n\n", "", "\n");
    }

    ProtocolFileText withOwn(String markdown) {
        // A marker that someone quotes must not pass for the real one.
        String part = markdown.strip().replace("<!-- noodle:", "<!-- noodle :");
        return new ProtocolFileText(before, "\n" + NO_LINT + "\n\n" + (part.isEmpty() ? "" : part + "\n\n"), after);
    }

    /** All but the frontmatter and the engine's part. */
    String others() {
        return Lines.withNewline(Frontmatter.read(before).body().strip() + "\n\n" + after.strip(), "\n");
    }

    String whole() {
        return before + BEGIN + own + END + after;
    }
}
