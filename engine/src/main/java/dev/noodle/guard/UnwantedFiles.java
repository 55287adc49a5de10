package dev.noodle.guard;

import dev.noodle.files.DecodedText;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What is seldom meant to be committed: huge files, very many of them, installed packages and local settings. */
public final class UnwantedFiles {
    /** In bytes. No larger file is searched for secrets. */
    public static final long HUGE = DecodedText.MAX_BYTES;

    /** New files in one order. */
    public static final int MANY = 500;

    private static final Pattern PACKAGES = Pattern.compile(
            "(?:^|/)(?:node_modules|bower_components|\\.venv|venv(?=/(?:bin/|lib|pyvenv))|site-packages|\\.tox|\\.gradle|vendor/bundle|\\.terraform)/");
    private static final Pattern SETTINGS =
            Pattern.compile("(?:^|/)\\.env(?:\\.(?:\\w+\\.)?local|\\.prod(?:uction)?|\\.staging)?$");

    private UnwantedFiles() {}

    /** The folder of installed packages that the file is in, with its closing slash, or the file if it holds local settings. */
    public static Optional<String> named(String path) {
        Matcher packages = PACKAGES.matcher(path);
        if (packages.find()) {
            return Optional.of(path.substring(0, packages.end()));
        }
        return SETTINGS.matcher(path).find() ? Optional.of(path) : Optional.empty();
    }

    /** For what {@link #named} gives. */
    public static String describe(String named) {
        return named.endsWith("/") ? "It holds installed packages." : "It holds one machine's settings.";
    }

    public static String describe(long bytes) {
        return "It has " + (bytes >> 20) + " MiB.";
    }
}
