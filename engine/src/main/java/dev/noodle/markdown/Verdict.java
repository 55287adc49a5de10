package dev.noodle.markdown;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The decision with which a session's final message ends. */
public enum Verdict {
    PASS("pass|approved"),
    FAIL("fail|needs[ _-]revision"),
    NEEDS_CLARIFICATION("needs[ _-]clarification"),
    NO_PLAN("no[ _-]plan"),
    NOT_A_CHANGE("not[ _-]a[ _-]change");

    /** Whatever is no letter may surround the label: emphasis, a heading's or list's marks, a quote, an emoji. */
    private static final Pattern LABEL =
            Pattern.compile("\\P{L}*+(?:(?:final|overall)\\h++)?verdict[*_`\\h]*+[:\\uff1a]\\P{L}*+");

    private static final String WORD_END = "(?![_-]?[\\p{L}\\p{N}])";
    private static final String ANY_WORD = Arrays.stream(values())
            .map(verdict -> verdict.words)
            .collect(Collectors.joining("|", "(?:", ")" + WORD_END));

    private static final String JOINT = "[|/,\\\\(*_`\"'\\[< ]*+(?:or\\b\\P{L}*+)?";
    private static final String CLOSERS = "[*_`\"'\\]> ]*+";

    /** What follows a word that is struck out, or is one of several on offer. */
    private static final Pattern UNDECIDED = Pattern.compile(CLOSERS + "(?:~~|" + JOINT + ANY_WORD + ")");

    /** In "FAIL, pass the tests first", the second word opens a sentence. To doubt that would let the work through. */
    private static final Pattern SENTENCE = Pattern.compile(CLOSERS + "[,( ]*+" + ANY_WORD + " (?!or\\b)\\p{L}");

    private static final Pattern CONDITIONAL = Pattern.compile("[*_`, ]*+(?:\\?|(?:if|unless)\\b)");

    private final String words;

    Verdict(String words) {
        this.words = words;
    }

    /** What the last {@code VERDICT:} line says. Empty if there is none, or if it doesn't give one known word. */
    public static Optional<Verdict> last(String message) {
        List<String> lines = message.toLowerCase(Locale.ROOT).lines().toList();
        for (int i = lines.size() - 1; i >= 0; i--) {
            Matcher label = LABEL.matcher(lines.get(i));
            if (label.lookingAt()) {
                return read(lines.get(i)
                        .substring(label.end())
                        .replaceAll("\\h++", " ")
                        .replace("\\_", "_"));
            }
        }
        return Optional.empty();
    }

    /** The message without a last line that is nothing but this verdict, unless that is all that it says. */
    public String cutFrom(String message) {
        String text = message.stripTrailing();
        int lastLine = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
        boolean bare = Pattern.compile(LABEL + "(?:" + words + ")\\P{L}*+", Pattern.CASE_INSENSITIVE)
                .matcher(text.substring(lastLine))
                .matches();
        String rest = text.substring(0, lastLine).stripTrailing();
        return bare && !rest.isEmpty() ? rest : message;
    }

    private static Optional<Verdict> read(String answer) {
        for (Verdict verdict : values()) {
            // "FAIL (needs revision)" says one thing twice.
            String own = "(?:" + verdict.words + ")" + WORD_END;
            Matcher word = Pattern.compile(own + "(?:" + CLOSERS + JOINT + own + "){0,3}+")
                    .matcher(answer);
            if (word.lookingAt()) {
                String remark = answer.substring(word.end());
                boolean explained = verdict == FAIL && SENTENCE.matcher(remark).lookingAt();
                boolean undecided = (UNDECIDED.matcher(remark).lookingAt() && !explained)
                        || remark.contains("verdict:")
                        || (verdict == PASS && CONDITIONAL.matcher(remark).lookingAt());
                return undecided ? Optional.empty() : Optional.of(verdict);
            }
        }
        return Optional.empty();
    }
}
