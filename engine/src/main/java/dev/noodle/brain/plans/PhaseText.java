package dev.noodle.brain.plans;

import static java.util.Objects.requireNonNullElse;

import dev.noodle.markdown.Markdown;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The stretch of a file that is one phase.
 *
 * @param part the number of its {@code PR} heading, or empty
 */
record PhaseText(
        String number, String title, String part, boolean done, String file, Markdown markdown, int start, int end) {
    /** The kind, then any instructions that were typed inside the brackets, which some editors escape. */
    private static final Pattern CHECKPOINT = Pattern.compile(
            "(?i)\\[CHECKPOINT(?:\\h*+:\\h*+((?:[\\w-]| (?=\\w)){0,40}+)\\h*+(?:[:\\p{Pd}]([^\\[\\]\\\\]{0,500}+))?)?\\\\?](?![(\\]])");

    private static final Pattern PARAGRAPH_END = Pattern.compile("\\n\\h*+\\n(?!\\h*+(?:[-*+]|\\d++[.)]) )|\\n#++ ");

    /** A field's value, and the line of the comment that holds it. */
    record Field(String value, int line) {}

    int line() {
        return markdown.lineOf(start);
    }

    PhaseText finished() {
        return new PhaseText(number, title, part, true, file, markdown, start, end);
    }

    String text() {
        return markdown.text().substring(start, end).strip();
    }

    /** Each value that the phase's comments give the field. */
    List<Field> fields(String name) {
        return markdown.comments(start, end).stream()
                .flatMap(comment -> Stream.ofNullable(
                                PhaseFields.read(comment.text()).get(name))
                        .map(value -> new Field(value, comment.line())))
                .toList();
    }

    /** The first value, unless it is under a task inside the phase and so orders only the tasks. */
    Optional<Field> field(String name) {
        int firstTask = markdown.headings(start + 1, end).stream()
                .filter(heading -> StepLabel.read(heading.text())
                        .filter(label ->
                                !label.key().equals(StepLabel.key(number)) || label.kind() == StepLabel.Kind.TASK)
                        .isPresent())
                .mapToInt(Markdown.Heading::line)
                .findFirst()
                .orElse(Integer.MAX_VALUE);
        return fields(name).stream().filter(field -> field.line() < firstTask).findFirst();
    }

    /** The checkpoint marks outside code in a stretch of a file. */
    static List<MatchResult> checkpoints(Markdown file, int from, int to) {
        return CHECKPOINT
                .matcher(file.text())
                .region(from, to)
                .results()
                .filter(mark -> !file.isCode(mark.start()))
                .toList();
    }

    /** Each checkpoint's kind with the paragraph that follows it, a line apart. */
    Optional<String> checkpoint() {
        List<MatchResult> marks = checkpoints(markdown, start, end);
        List<String> pauses = new ArrayList<>();
        for (int i = 0; i < marks.size(); i++) {
            MatchResult mark = marks.get(i);
            if (markdown.isComment(mark.start())) {
                continue;
            }
            String after = PlanSections.visible(
                    markdown,
                    mark.end(),
                    i + 1 < marks.size() ? marks.get(i + 1).start() : end);
            String asked = PARAGRAPH_END.split(after.replaceFirst("^(?:\\*\\*|__)?:?\\s*+", ""), 2)[0].strip();
            asked = (requireNonNullElse(mark.group(2), "").strip() + " " + asked).strip();
            String kind = requireNonNullElse(mark.group(1), "").strip().toLowerCase(Locale.ROOT);
            pauses.add((kind.isEmpty() ? "human-verify" : kind) + ": "
                    + (asked.isEmpty() ? "Look over phase " + number + "." : asked));
        }
        return pauses.isEmpty() ? Optional.empty() : Optional.of(String.join("\n", pauses));
    }
}
