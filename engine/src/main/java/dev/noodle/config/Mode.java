package dev.noodle.config;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** How much the engine does without asking. */
public enum Mode {
    /** Lands unasked. */
    AUTO,
    /** A person accepts each order before it lands. */
    SUPERVISED,
    /** A person also starts each order. */
    MANUAL;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Optional<Mode> of(String word) {
        return Stream.of(values()).filter(mode -> mode.word().equals(word)).findFirst();
    }
}
