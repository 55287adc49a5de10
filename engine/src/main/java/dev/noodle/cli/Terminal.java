package dev.noodle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.Json;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A command's folder, environment and output. Results go to {@code out}, and all else to {@code err}.
 *
 * @param terminal whether a person is watching
 */
record Terminal(Path directory, Map<String, String> environment, PrintStream out, PrintStream err, boolean terminal) {
    private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0b-\\x1f\\x7f-\\x9f]");

    static Terminal system() {
        return new Terminal(
                Path.of("").toAbsolutePath(),
                System.getenv(),
                stream(FileDescriptor.out),
                stream(FileDescriptor.err),
                Boolean.getBoolean("noodle.terminal"));
    }

    private static PrintStream stream(FileDescriptor descriptor) {
        return new PrintStream(new FileOutputStream(descriptor), true, UTF_8);
    }

    /** Text from todos and agents must not be able to steer the terminal. */
    static String plain(String text) {
        return CONTROL.matcher(text).replaceAll("");
    }

    /** A line of the result. */
    void print(String text) {
        out.println(plain(text));
    }

    void print(JsonNode json) {
        out.println(Json.pretty(json));
    }

    /** A line that is not part of the result. */
    void tell(String text) {
        err.println(plain(text));
    }

    /** Whether there is a person to ask, which takes a terminal on both sides. */
    boolean interactive() {
        return console().isPresent();
    }

    private Optional<Console> console() {
        return Optional.ofNullable(terminal ? System.console() : null);
    }

    /** Whether a person types yes. If nobody can be asked, the answer is no. */
    boolean confirm(String question) {
        return answerMatches(question + " [y/N] ", "(?i)y|yes");
    }

    /** Like {@link #confirm}, where Enter alone means yes. */
    boolean offer(String question) {
        return answerMatches(question + " [Y/n] ", "(?i)y|yes|");
    }

    private boolean answerMatches(String prompt, String yes) {
        return console()
                .map(console -> console.readLine("%s", plain(prompt)))
                .filter(answer -> answer.strip().matches(yes))
                .isPresent();
    }

    void warn(String text) {
        err.println(paint(Colour.YELLOW, "warning: ") + plain(text));
    }

    /** Rows in columns, of which the last may be of any length. Its further lines are indented under it. */
    void table(List<List<String>> rows) {
        int columns = rows.isEmpty() ? 0 : rows.get(0).size();
        int[] widths = new int[columns];
        for (List<String> row : rows) {
            for (int i = 0; i < columns; i++) {
                widths[i] = Math.max(widths[i], row.get(i).length());
            }
        }
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < columns - 1; i++) {
                line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
            }
            String indent = " ".repeat(line.length());
            text.append(line.append(row.get(columns - 1).replace("\n", "\n" + indent))
                            .toString()
                            .stripTrailing())
                    .append('\n');
        }
        out.print(plain(text.toString()));
    }

    enum Colour {
        RED("31"),
        GREEN("32"),
        YELLOW("33"),
        DIM("2"),
        BOLD("1");

        private final String code;

        Colour(String code) {
            this.code = code;
        }
    }

    /** Whether the terminal takes escape sequences. */
    boolean smart() {
        return terminal && !environment.getOrDefault("TERM", "dumb").equals("dumb");
    }

    String paint(Colour colour, String text) {
        boolean wanted = smart() && environment.getOrDefault("NO_COLOR", "").isEmpty();
        return wanted ? "\033[" + colour.code + "m" + text + "\033[0m" : text;
    }

    /** The environment holds secrets. */
    @Override
    public String toString() {
        return directory.toString();
    }
}
