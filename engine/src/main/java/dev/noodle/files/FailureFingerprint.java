package dev.noodle.files;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reduces a failure's text to the words that stay the same each time that it happens. */
public final class FailureFingerprint {
    private static final Pattern QUOTED_PATH = Pattern.compile("([\"'`])(?:[~.]{0,2}/|[a-z]:\\\\)[^\"'`]{0,500}+\\1");
    private static final Pattern DRIVE = Pattern.compile("\\b[a-z]:(?=\\\\)");
    private static final Pattern NAMED_ID = Pattern.compile("(?<![a-z])(id|uuid|sha|hash)\"?[=:] ?\\S++");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{N}_./\\\\~+%-]++");
    private static final Pattern VARYING = Pattern.compile("[\\p{N}/\\\\]|\\.[a-z]{1,4}$|^[a-f]{7,}+$");
    private static final Pattern OF_TIME = Pattern.compile(
            "(?:mon|tues?|wed|wednes|thu|thurs|fri|sat|satur|sun)(?:day)?"
                    + "|jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:tember)?|oct(?:ober)?"
                    + "|nov(?:ember)?|dec(?:ember)?|[ap]m|utc|gmt|[ecmp][sd]t|ces?t|[mn]?s|m|h|(?:sec|second|millisecond|min|minute|hour)s?");

    private FailureFingerprint() {}

    /** The same for causes that differ only in numbers, times, ids, hashes and paths. */
    public static String of(String cause) {
        // A set, because work that runs side by side prints its lines in any order, and retries repeat them.
        Set<String> lines = FailureText.withoutColour(cause)
                .toLowerCase(Locale.ROOT)
                .lines()
                .map(FailureFingerprint::words)
                .filter(line -> !line.isEmpty())
                .collect(Collectors.toCollection(TreeSet::new));
        return Hashes.brief(String.join("\n", lines));
    }

    private static String words(String line) {
        String bare =
                NAMED_ID.matcher(QUOTED_PATH.matcher(line).replaceAll(" ")).replaceAll("$1");
        return BETWEEN_WORDS
                .splitAsStream(DRIVE.matcher(bare).replaceAll(""))
                .map(word -> word.replaceFirst("(?<!\\.)\\.++$", ""))
                .filter(word -> word.codePoints().anyMatch(Character::isLetter))
                .filter(word ->
                        !VARYING.matcher(word).find() && !OF_TIME.matcher(word).matches())
                .map(word -> word.endsWith("s") ? word.substring(0, word.length() - 1) : word) // 1 test, 2 tests
                .collect(joining(" "));
    }
}
