package dev.noodle.files;

import java.nio.charset.CharacterCodingException;

/**
 * A decoded text file.
 *
 * @param content the text without its byte-order mark, with its line ends as they were saved
 */
public record DecodedText(String content, Encoding encoding) {
    public static final int MAX_BYTES = 10 * 1024 * 1024;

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

    public byte[] bytes() {
        return encoding.encode(content);
    }
}
