package dev.noodle.files;

import java.util.Random;

/** Secrets for tests. They are made at run time, so that no scanner finds one in the source. */
public final class MadeUp {
    private MadeUp() {}

    /** Capitals, which fit every kind of token. */
    public static String letters(int count) {
        return new Random()
                .ints(count, 'A', 'W')
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    public static String token() {
        return "ghp_" + letters(36);
    }

    public static String privateKey() {
        String kind = " RSA PRIVATE KEY-----";
        return "-----BEGIN" + kind + "\n" + (letters(64) + "\n").repeat(3) + "-----END" + kind;
    }
}
