package dev.noodle.files;

import java.nio.charset.Charset;
import java.util.List;

/** The encodings that can hold Western text. */
public final class SampleEncodings {
    public static final List<Encoding> ALL = List.of(
            Encoding.PLAIN_UTF_8,
            Encoding.MARKED_UTF_8,
            Encoding.UTF_16_LITTLE,
            Encoding.UTF_16_BIG,
            new Encoding(Charset.forName("windows-1252"), false, false));

    private SampleEncodings() {}

    public static Encoding pick(int any) {
        return ALL.get(Math.floorMod(any, ALL.size()));
    }
}
