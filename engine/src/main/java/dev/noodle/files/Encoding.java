package dev.noodle.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** How a text file was saved. Each one turns the text it decoded back into the very same bytes. */
public enum Encoding {
    PLAIN_UTF_8(""),
    MARKED_UTF_8("efbbbf"),
    UTF_16_LITTLE("fffe"),
    UTF_16_BIG("feff"),
    WINDOWS_1252("");

    private static final String CODE_PAGE = codePage();

    private final String mark;

    Encoding(String mark) {
        this.mark = mark;
    }

    static Encoding of(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(3, bytes.length));
        for (Encoding encoding : values()) {
            if (!encoding.mark.isEmpty() && start.startsWith(encoding.mark)) {
                return encoding;
            }
        }
        return Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes) ? PLAIN_UTF_8 : WINDOWS_1252;
    }

    String decode(byte[] bytes) throws CharacterCodingException {
        if (this == WINDOWS_1252) {
            char[] chars = new char[bytes.length];
            for (int i = 0; i < bytes.length; i++) {
                chars[i] = CODE_PAGE.charAt(bytes[i] & 0xff);
            }
            return new String(chars);
        }
        if (this == PLAIN_UTF_8) {
            return new String(bytes, UTF_8);
        }
        int skip = mark.length() / 2;
        return charset()
                .newDecoder()
                .decode(ByteBuffer.wrap(bytes, skip, bytes.length - skip))
                .toString();
    }

    byte[] encode(String text) {
        if (this != WINDOWS_1252) {
            return (mark.isEmpty() ? text : '\uFEFF' + text).getBytes(charset());
        }
        byte[] bytes = new byte[text.length()];
        for (int i = 0; i < bytes.length; i++) {
            int code = CODE_PAGE.indexOf(text.charAt(i));
            if (code < 0) {
                throw new BadInput("the file is saved as Windows-1252, which has no '"
                        + Character.toString(text.codePointAt(i)) + "'. Save it as UTF-8.");
            }
            bytes[i] = (byte) code;
        }
        return bytes;
    }

    private Charset charset() {
        return switch (this) {
            case UTF_16_LITTLE -> StandardCharsets.UTF_16LE;
            case UTF_16_BIG -> StandardCharsets.UTF_16BE;
            case PLAIN_UTF_8, MARKED_UTF_8, WINDOWS_1252 -> UTF_8;
        };
    }

    /** The JDK loses the five bytes that Windows-1252 leaves undefined, so they stand for themselves here. */
    private static String codePage() {
        Charset windows = Charset.forName("windows-1252");
        StringBuilder page = new StringBuilder();
        for (int code = 0; code < 256; code++) {
            char decoded = new String(new byte[] {(byte) code}, windows).charAt(0);
            page.append(decoded == '\uFFFD' ? (char) code : decoded);
        }
        return page.toString();
    }
}
