package dev.noodle.files;

/** The version of what Noodle stores in {@code .noodle/} and in each progress.md. */
public final class FormatVersion {
    public static final int VERSION = 1;

    private FormatVersion() {}

    /** Refuses what a later release wrote, which this one would misread or damage. */
    public static void check(int found, String where) {
        if (found > VERSION) {
            throw new BadInput(where + " has format version " + found + ", but this Noodle reads up to version "
                    + VERSION + ". A newer Noodle wrote it: upgrade to go on. Nothing was changed.");
        }
    }
}
