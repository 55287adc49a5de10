package dev.noodle.loop.setup;

import java.util.Locale;

/** One finding of {@code noodle doctor}. Several may have one name. */
public record Check(String name, Level level, String message) {

    public enum Level {
        OK,
        /** Work goes on, but perhaps not as the user expects. */
        WARNING,
        /** It would stop work. */
        PROBLEM;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Check ok(String name, String message) {
        return new Check(name, Level.OK, message);
    }

    static Check warning(String name, String message) {
        return new Check(name, Level.WARNING, message);
    }

    static Check problem(String name, String message) {
        return new Check(name, Level.PROBLEM, message);
    }
}
