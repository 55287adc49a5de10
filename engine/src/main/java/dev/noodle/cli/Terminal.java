package dev.noodle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.Json;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A command's folder, environment and output. Results go to {@code out}, and all else to {@code err}.
 *
 * @param terminal whether a person is watching
 * @param size at whose width lines are broken
 */
record Terminal(
        Path directory,
        Map<String, String> environment,
        PrintStream out,
        PrintStream err,
        boolean terminal,
        Size size) {
    /** In characters. Output for a program has no bounds. */
    record Size(int rows, int columns) {
        private static final Size UNBOUNDED = new Size(Integer.MAX_VALUE, Integer.MAX_VALUE);
        private static final Size USUAL = new Size(24, 80);

        /** From what {@code stty size} printed, which is zeros where the terminal does not say. */
        static Size of(String printed) {
            String[] numbers = printed.split(" ", -1);
            return printed.matches("[1-9]\\d{0,4} [1-9]\\d{1,4}")
                    ? new Size(Integer.parseInt(numbers[0]), Integer.parseInt(numbers[1]))
                    : USUAL;
        }
    }

    private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0b-\\x1f\\x7f-\\x9f]");

    Terminal(Path directory, Map<String, String> environment, PrintStream out, PrintStream err, boolean terminal) {
        this(
                directory,
                environment,
                out,
                err,
                terminal,
                terminal ? Size.of(System.getProperty("noodle.size", "")) : Size.UNBOUNDED);
    }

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

    /** The same, with the result going elsewhere. */
    Terminal into(PrintStream result) {
        return new Terminal(directory, environment, result, err, terminal, size);
    }

    /** The same, with lines of at most this width even for a program. */
    Terminal wrappedAt(int widest) {
        return new Terminal(
                directory, environment, out, err, terminal, new Size(size.rows(), Math.min(widest, columns())));
    }

    int columns() {
        return size.columns();
    }

    /** A line of the result. For a person it is broken at spaces. */
    void print(String text) {
        out.println(String.join("\n", fitted(text, 0)));
    }

    /** A line of the result that is never broken, such as one of a file or of a program's output. */
    void verbatim(String text) {
        out.println(plain(text));
    }

    void heading(String text) {
        painted(Colour.BOLD, text);
    }

    /** Lines of the result in one colour. Each has its own, since a pager may begin at any. */
    void painted(Colour colour, String text) {
        WordWrap.lines(plain(text), columns()).forEach(line -> out.println(line.isEmpty() ? "" : paint(colour, line)));
    }

    /** The text's lines, for a column that starts at {@code indent}, with the commands to type picked out. */
    List<String> fitted(String text, int indent) {
        if (columns() == Integer.MAX_VALUE) {
            return List.of(plain(text).split("\n", -1));
        }
        // A command may be known by the words before it, which can end up on another line.
        String commands = WordWrap.COMMAND
                .matcher(plain(text))
                .results()
                .map(MatchResult::group)
                .distinct()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .map(Pattern::quote)
                .collect(Collectors.joining("|"));
        List<String> lines = WordWrap.lines(plain(text), columns() - indent);
        if (commands.isEmpty()) {
            return lines;
        }
        Pattern any = Pattern.compile(commands);
        return lines.stream()
                .map(line -> any.matcher(line)
                        .replaceAll(command -> Matcher.quoteReplacement(paint(Colour.CYAN, command.group()))))
                .toList();
    }

    void print(JsonNode json) {
        out.println(Json.pretty(json));
    }

    /** A line that is not part of the result. */
    void tell(String text) {
        err.println(String.join("\n", fitted(text, 0)));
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
        String label = "warning: ";
        err.println(paint(Colour.YELLOW, label)
                + String.join("\n", fitted(label + text, 0)).substring(label.length()));
    }

    /** See {@link TableText}. */
    void table(List<List<String>> rows) {
        out.print(TableText.of(this, rows));
    }

    enum Colour {
        RED("31"),
        GREEN("32"),
        YELLOW("33"),
        CYAN("36"),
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

    /** A word for how something stands has the same colour in every command. Any other text stays as it is. */
    String paintState(String word) {
        return switch (word.strip()) {
            case "failed", "blocked", "problem" -> paint(Colour.RED, word);
            case "waiting", "warning", "questions", "stale", "reverted" -> paint(Colour.YELLOW, word);
            case "running", "landing", "landed", "ok", "approved" -> paint(Colour.GREEN, word);
            case "queued", "held", "cancelled", "done" -> paint(Colour.DIM, word);
            default -> word;
        };
    }

    /** The environment holds secrets. */
    @Override
    public String toString() {
        return directory.toString();
    }
}
