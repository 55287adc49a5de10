package dev.noodle.files;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds programs as a shell would. */
public final class Programs {
    private Programs() {}

    /** A name with a slash is a path from {@code directory}; any other is looked for on the environment's PATH. */
    public static Optional<Path> find(String name, Path directory, Map<String, String> environment) {
        Stream<Path> places = name.contains("/")
                ? Stream.of(directory)
                : Stream.of(environment.getOrDefault("PATH", "").split(":", -1))
                        .filter(folder -> !folder.isEmpty())
                        .map(directory::resolve);
        return places.map(place -> place.resolve(name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
    }

    /**
     * Words to put before a command so that it leads a session of its own, out of reach of the terminal's Ctrl-C
     * and hang-up. Linux has setsid and macOS has perl; with neither there are none.
     */
    public static List<String> detaching(Path directory, Map<String, String> environment) {
        return find("setsid", directory, environment)
                .map(setsid -> List.of(setsid.toString()))
                .or(() -> find("perl", directory, environment)
                        .map(perl -> List.of(perl.toString(), "-MPOSIX", "-e", "POSIX::setsid(); exec @ARGV", "--")))
                .orElse(List.of());
    }

    /** A process that is to run in the folder, with these variables and no others. */
    public static ProcessBuilder process(List<String> command, Path directory, Map<String, String> environment) {
        return withOnly(environment, new ProcessBuilder(command).directory(directory.toFile()));
    }

    /** Gives the process these variables and no others. The JDK's own refusal of one would quote its value, which may be secret. */
    public static ProcessBuilder withOnly(Map<String, String> environment, ProcessBuilder builder) {
        environment.forEach((name, value) -> {
            if (value.indexOf('\0') >= 0) {
                throw new BadInput("The variable " + name + " holds a NUL character, which no program can be given.");
            }
        });
        builder.environment().clear();
        builder.environment().putAll(environment);
        return builder;
    }

    /** The same, {@link #detaching detached}, and with its errors among its output. */
    public static ProcessBuilder detached(List<String> command, Path directory, Map<String, String> environment) {
        List<String> words = Stream.concat(detaching(directory, environment).stream(), command.stream())
                .toList();
        return process(words, directory, environment).redirectErrorStream(true);
    }

    public static boolean onMac() {
        return System.getProperty("os.name").startsWith("Mac");
    }

    /** The text as one word of a shell line. */
    public static String quoted(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }

    /** The same for a command that a person is to read: quoted only where it must be. */
    public static String word(String text) {
        return text.matches("\\w[\\w.-]*+") ? text : quoted(text);
    }
}
