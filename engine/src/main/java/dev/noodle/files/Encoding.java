package dev.noodle.files;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.IntPredicate;

/**
 * How a text file was saved. It turns the text that it decoded back into the very same bytes.
 *
 * @param marked whether the file starts with a byte-order mark
 * @param damaged whether it has {@link StrayBytes}
 */
public record Encoding(Charset charset, boolean marked, boolean damaged) {
    public static final Encoding PLAIN_UTF_8 = new Encoding(UTF_8, false, false);
    public static final Encoding MARKED_UTF_8 = new Encoding(UTF_8, true, false);
    public static final Encoding UTF_16_LITTLE = new Encoding(UTF_16LE, true, false);
    public static final Encoding UTF_16_BIG = new Encoding(UTF_16BE, true, false);

    static Encoding of(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(3, bytes.length));
        if (start.startsWith("fffe")) {
            return UTF_16_LITTLE;
        }
        if (start.startsWith("feff")) {
            return UTF_16_BIG;
        }
        boolean marked = start.equals("efbbbf");
        if (fits(bytes, UTF_8)) {
            return marked ? MARKED_UTF_8 : PLAIN_UTF_8;
        }
        Charset charset = marked ? UTF_8 : CharsetGuess.of(bytes);
        return new Encoding(charset, marked, !fits(bytes, charset));
    }

    private static boolean fits(byte[] bytes, Charset charset) {
        return Arrays.equals(new String(bytes, charset).getBytes(charset), bytes);
    }

    String decode(byte[] bytes) throws CharacterCodingException {
        if (!marked && !damaged) {
            return new String(bytes, charset);
        }
        String text = damaged
                ? StrayBytes.decode(bytes, charset)
                : charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        return marked ? text.substring(1) : text;
    }

    byte[] encode(String text) {
        if (isCodePage()) {
            text.codePoints().filter(lacks()).findFirst().ifPresent(lacking -> {
                throw new BadInput("the file is saved as " + name() + ", which has no '" + Character.toString(lacking)
                        + "'. Save it as UTF-8.");
            });
        }
        String whole = marked ? '\uFEFF' + text : text;
        return damaged ? StrayBytes.encode(whole, charset) : whole.getBytes(charset);
    }

    /** Which characters it can't save. */
    IntPredicate lacks() {
        CharsetEncoder encoder = charset.newEncoder();
        return code -> code > 0x7f && !(damaged && StrayBytes.is(code)) && !encoder.canEncode(Character.toString(code));
    }

    /** Such a file doesn't say what it is, so its charset is a guess. */
    boolean isCodePage() {
        return !marked && !charset.equals(UTF_8);
    }

    String name() {
        return charset.name().replaceFirst("^(?:x-)?windows", "Windows").replace("Windows-31j", "Shift-JIS");
    }
}
