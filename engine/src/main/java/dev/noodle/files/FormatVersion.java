package dev.noodle.files;

/** The versions of what Noodle stores. It reads all earlier ones. */
public final class FormatVersion {
    /** Of the files in {@code .noodle/}. */
    public static final int VERSION = 1;

    /** Of the record in each progress.md. */
    public static final int RECORD = 2;

    private FormatVersion() {}

    /** Refuses what a later release wrote, which this one would misread or damage. */
    public static void check(int found, String where) {
        check(found, VERSION, where);
    }

    /** The same for a progress.md. */
    public static void checkRecord(int found, String where) {
        check(found, RECORD, where);
    }

    private static void check(int found, int newest, String where) {
        if (found > newest) {
            throw new BadInput(where + " has format version " + found + ", but this Noodle reads up to version "
                    + newest + ". A newer Noodle wrote it: upgrade to go on. Nothing was changed.");
        }
    }
}
