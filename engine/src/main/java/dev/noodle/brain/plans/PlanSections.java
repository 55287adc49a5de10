package dev.noodle.brain.plans;

import dev.noodle.markdown.Lines;
import dev.noodle.markdown.Markdown;
import java.util.Locale;
import java.util.regex.Pattern;

/** Knows the sections that mean something to the engine by their headings. */
final class PlanSections {
    private static final Pattern FEEDBACK = Pattern.compile("feedback(?: (?:round )?\\d.*+| ?[(:\\p{Pd}](?<!k-).*+)?");

    private PlanSections() {}

    /** A heading's words in lower case, without emphasis, numbering or a leading emoji. */
    static String words(Markdown.Heading heading) {
        return heading.text()
                .toLowerCase(Locale.ROOT)
                .replaceAll("[*_`]", "")
                .replaceAll("\\h++", " ")
                .replaceFirst("^\\P{L}++", "")
                .strip();
    }

    static boolean isFeedback(Markdown.Heading heading) {
        return heading.level() == 2 && FEEDBACK.matcher(words(heading)).matches();
    }

    static boolean isQuestions(Markdown.Heading heading) {
        return words(heading).startsWith("clarifying question");
    }

    static boolean isChanges(Markdown.Heading heading) {
        return words(heading).startsWith("changes from previous plan");
    }

    /** The text between two offsets without its comments, which is where templates put their hints. */
    static String visible(Markdown markdown, int start, int end) {
        StringBuilder text = new StringBuilder();
        for (int at = start; at < end; at++) {
            if (!markdown.isComment(at)) {
                text.append(markdown.text().charAt(at));
            }
        }
        return Lines.withNewline(text.toString(), "\n").strip();
    }

    /** Whether the offset is neither in code nor in a comment. */
    static boolean isProse(Markdown markdown, int offset) {
        return !markdown.isCode(offset) && !markdown.isComment(offset);
    }
}
