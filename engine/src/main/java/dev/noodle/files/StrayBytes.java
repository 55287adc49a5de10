package dev.noodle.files;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/**
 * Bytes that are no character in their file's charset. Each is read as a private-use character of its own, so that it
 * spoils nothing around it, moves with its line through any edit or merge, and is saved as the byte that it was.
 */
final class StrayBytes {
    private static final int FIRST = 0x10FE00;

    private StrayBytes() {}

    static boolean is(int code) {
        return code >= FIRST && code <= FIRST + 0xff;
    }

    static int value(int code) {
        return code - FIRST;
    }

    static String decode(byte[] bytes, Charset charset) {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer run = CharBuffer.allocate(bytes.length);
        StringBuilder text = new StringBuilder();
        while (in.hasRemaining()) {
            decoder.reset().decode(in, run.clear(), true);
            run.flip().codePoints().forEach(code -> {
                if (is(code)) {
                    // The file's own use of such a character must not be saved as one byte.
                    for (byte part : Character.toString(code).getBytes(charset)) {
                        text.appendCodePoint(standIn(part));
                    }
                } else {
                    text.appendCodePoint(code);
                }
            });
            if (in.hasRemaining()) {
                text.appendCodePoint(standIn(in.get()));
            }
        }
        return text.toString();
    }

    private static int standIn(byte stray) {
        return FIRST + Byte.toUnsignedInt(stray);
    }

    static byte[] encode(String text, Charset charset) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int from = 0;
        for (int at = 0; at < text.length(); at++) {
            int code = text.codePointAt(at);
            if (is(code)) {
                bytes.writeBytes(text.substring(from, at).getBytes(charset));
                bytes.write(value(code));
                from = at + Character.charCount(code);
            }
        }
        bytes.writeBytes(text.substring(from).getBytes(charset));
        return bytes.toByteArray();
    }
}
