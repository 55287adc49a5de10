package dev.noodle.files;

import static java.util.stream.Collectors.joining;

import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;

/**
 * A decoded text file.
 *
 * @param content the text without its byte-order mark, with its line ends as they were saved
 */
public record DecodedText(String content, Encoding encoding) {
    public static final int MAX_BYTES = 10 * 1024 * 1024;

    public record Doubt(int line, String text) {
        public String in(String fileName) {
            return fileName + ":" + line + ": " + text;
        }
    }

    public static DecodedText of(String content) {
        return new DecodedText(content, Encoding.PLAIN_UTF_8);
    }

    /** Decodes a file's bytes; {@code name} is for the message when they are not text. */
    public static DecodedText decode(byte[] bytes, String name) {
        checkSize(bytes.length, name);
        Encoding encoding = Encoding.of(bytes);
        try {
            String content = encoding.decode(bytes);
            if (content.indexOf('\0') >= 0) {
                throw new BadInput(name + ": holds NUL bytes, so it is binary, or UTF-16 without a byte-order mark."
                        + " Save it as UTF-8.");
            }
            return new DecodedText(content, encoding);
        } catch (CharacterCodingException e) {
            throw new BadInput(name + ": its bytes don't match its byte-order mark. Save it as UTF-8.", e);
        }
    }

    static void checkSize(long size, String name) {
        if (size > MAX_BYTES) {
            throw new BadInput(name + ": is larger than the limit of 10 MiB.");
        }
    }

    /** The line end that new lines in this text should get: that of its first line. */
    public static String newline(String content) {
        int feed = content.indexOf('\n');
        if (feed < 0) {
            return content.indexOf('\r') < 0 ? "\n" : "\r";
        }
        return feed > 0 && content.charAt(feed - 1) == '\r' ? "\r\n" : "\n";
    }

    public DecodedText with(String changed) {
        return new DecodedText(changed, encoding);
    }

    /** Where the text may not be what its author wrote: the first line with a stray byte, or that rests on a guess. */
    public Optional<Doubt> doubt() {
        if (!encoding.damaged() && !encoding.isCodePage()) {
            return Optional.empty();
        }
        List<String> lines = content.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            if (encoding.isCodePage() && !CharsetGuess.isPlain(lines.get(i), encoding.charset())) {
                return Optional.of(new Doubt(
                        i + 1,
                        "the file is not UTF-8, so its encoding was guessed: " + encoding.name()
                                + ". If this line reads wrongly, save the file as UTF-8."));
            }
            OptionalInt stray = lines.get(i).codePoints().filter(StrayBytes::is).findFirst();
            if (stray.isPresent()) {
                return Optional.of(new Doubt(
                        i + 1,
                        "the byte %02X is not UTF-8, unlike the rest of the file. Type its character again."
                                .formatted(StrayBytes.value(stray.getAsInt()))));
            }
        }
        return Optional.empty();
    }

    /** For Markdown that has to be saved: each character that the encoding lacks becomes a reference to it. */
    public DecodedText withReferences() {
        IntPredicate lacks = encoding.lacks();
        return with(content.codePoints()
                .mapToObj(code -> lacks.test(code) ? "&#" + code + ";" : Character.toString(code))
                .collect(joining()));
    }

    public byte[] bytes() {
        return encoding.encode(content);
    }
}
