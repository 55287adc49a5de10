package dev.noodle.files;

/** Puts a number and its noun into a sentence. */
public final class Plurals {
    private Plurals() {}

    /** Such as {@code 1 plan} and {@code 2 plans}. */
    public static String of(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
