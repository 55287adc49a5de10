package dev.noodle.protocol;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.Hashes;
import dev.noodle.files.Json;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The messages, outputs and todo that the protocol files show in code blocks. The record names each by {@code @} and a
 * hash, so that it is stored once. The hash ignores white space, which is all that a formatter changes there.
 */
final class QuotedTextStore {
    private static final int HASH = 8;
    private static final Pattern BLOCK = Pattern.compile("(?msd)^(`{3,}+)[a-z]*+\\n(.*?)\\n\\1$");
    private static final Pattern REFERENCE = Pattern.compile("@(@|[0-9a-f]{" + HASH + "})");
    private static final Pattern SPACE = Pattern.compile("\\s++");

    private final Map<String, String> byHash = new HashMap<>();
    private boolean missed;

    /** {@code files} come in the order of {@link ProtocolFileWriter#FILES}, which decides between texts of one hash. */
    QuotedTextStore(Stream<ProtocolFileText> files) {
        files.flatMap(file -> BLOCK.matcher(file.own()).results())
                .map(block -> block.group(2))
                .forEach(text -> byHash.putIfAbsent(hash(text), text));
    }

    private static String hash(String text) {
        return Hashes.sha256(SPACE.matcher(text).replaceAll("")).substring(0, HASH);
    }

    /** The record with a reference wherever it has one of the texts. */
    JsonNode refer(JsonNode record) {
        List<String> longestFirst = byHash.values().stream()
                .filter(text -> text.length() > HASH + 1)
                .sorted(Comparator.comparing(String::length).reversed().thenComparing(Comparator.naturalOrder()))
                .toList();
        return Json.mapTexts(record, text -> refer(text, longestFirst));
    }

    private static String refer(String text, List<String> quoted) {
        Optional<String> found = quoted.stream().filter(text::contains).findFirst();
        return found.map(block -> Stream.of(text.split(Pattern.quote(block), -1))
                        .map(rest -> refer(rest, quoted))
                        .collect(joining("@" + hash(block))))
                .orElseGet(() -> text.replace("@", "@@"));
    }

    /** The record with its texts put back. One that is no longer in the files is left out. */
    JsonNode resolve(JsonNode record) {
        return Json.mapTexts(
                record,
                text -> REFERENCE.matcher(text).replaceAll(found -> Matcher.quoteReplacement(text(found.group(1)))));
    }

    private String text(String reference) {
        String text = reference.equals("@") ? "@" : byHash.get(reference);
        missed |= text == null;
        return requireNonNullElse(text, "");
    }

    /** Whether {@link #resolve} has had to leave a text out. */
    boolean missed() {
        return missed;
    }
}
