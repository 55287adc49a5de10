package dev.noodle.files;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.function.Supplier;

/** A bounded file with the stack of each exception that the engine has caught. Any thread or process may add to it. */
public final class DiagnosticLog {
    public static final String FILE = "errors.log";
    static final int MAX_CHARS = 256 * 1024;

    private final Path file;
    private final Supplier<Secrets> secrets;

    /** {@code folder} is the project's {@code .noodle}. */
    public DiagnosticLog(Path folder, Supplier<Secrets> secrets) {
        this.secrets = secrets;
        file = folder.resolve(FILE);
    }

    /** Keeps the stack, and gives the message for a person. Bad input names its own cause, so it points nowhere. */
    public String record(Throwable failure) {
        StringWriter stack = new StringWriter();
        failure.printStackTrace(new PrintWriter(stack));
        Secrets known = secrets.get();
        boolean kept = keep(file, known.mask(stack.toString().replace("\0", "")));
        return known.mask(Failures.describe(failure))
                + (kept && !(failure instanceof BadInput) ? " (see .noodle/" + FILE + ")" : "");
    }

    /** A step that is tried again and again fails alike each time, and must not push everything else out. */
    private static synchronized boolean keep(Path file, String stack) {
        try {
            String log = TextFiles.read(file).orElse("");
            if (!log.contains(stack)) {
                String longer = log + Instant.now() + " " + stack + "\n";
                Folders.createIgnored(requireNonNull(file.getParent()));
                AtomicFiles.write(file, longer.substring(Math.max(0, longer.length() - MAX_CHARS)));
            }
            return true;
        } catch (UncheckedIOException | BadInput e) {
            return false; // The disk may be what has failed.
        }
    }
}
