package dev.noodle.setup;

import java.util.Locale;

/** One finding of {@code noodle doctor}. Several may have one name. */
public record DoctorCheck(String name, Level level, String message) {

    public enum Level {
        OK,
        /** A setting that the project would gain from. */
        ADVICE,
        /** Work goes on, but perhaps not as the user expects. */
        WARNING,
        /** It would stop work. */
        PROBLEM;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static DoctorCheck ok(String name, String message) {
        return new DoctorCheck(name, Level.OK, message);
    }

    static DoctorCheck warning(String name, String message) {
        return new DoctorCheck(name, Level.WARNING, message);
    }

    static DoctorCheck problem(String name, String message) {
        return new DoctorCheck(name, Level.PROBLEM, message);
    }
}
