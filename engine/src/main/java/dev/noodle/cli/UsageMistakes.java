package dev.noodle.cli;

import static java.util.Map.entry;
import static java.util.stream.Collectors.joining;

import dev.noodle.files.Failures;
import dev.noodle.files.Programs;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.OverwrittenOptionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says what is wrong with a command line in a person's words. A guess is made only where it is likely to be right. */
final class UsageMistakes {
    /** What other tools call the same thing. */
    private static final Map<String, String> SYNONYMS = Map.ofEntries(
            entry("undo", "revert"),
            entry("rollback", "revert"),
            entry("ls", "list"),
            entry("rm", "remove"),
            entry("delete", "remove"),
            entry("mv", "move"),
            entry("new", "add"),
            entry("view", "show"),
            entry("close", "done"),
            entry("unhold", "release"),
            entry("approve", "accept"),
            entry("answer", "changes"),
            entry("kill", "stop"),
            entry("continue", "resume"),
            entry("web", "ui"),
            entry("backlog", "todo"));

    private static final List<String> FREE_TEXT = List.of("TEXT", "MESSAGE", "REASON", "WORDS", "COMMAND");
    private static final int MOST_GUESSES = 3;

    private UsageMistakes() {}

    static String explain(Terminal shell, ParameterException problem) {
        CommandSpec command = problem.getCommandLine().getCommandSpec();
        return what(shell, problem, command) + "\nSee: " + command.qualifiedName() + " --help";
    }

    private static String what(Terminal shell, ParameterException problem, CommandSpec command) {
        if (problem instanceof UnmatchedArgumentException extra
                && !extra.getUnmatched().isEmpty()) {
            return unexpected(shell, command, extra.getUnmatched());
        }
        if (problem instanceof MissingParameterException missing) {
            ArgSpec first = missing.getMissing().get(0);
            return first instanceof OptionSpec option
                    ? option.longestName() + " needs a value: " + option.paramLabel() + "."
                    : command.qualifiedName() + " needs "
                            + missing.getMissing().stream()
                                    .map(ArgSpec::paramLabel)
                                    .collect(joining(" and "))
                            + HelpText.examples(command).stream()
                                    .findFirst()
                                    .map(example -> ". For example: " + example)
                                    .orElse(".");
        }
        if (problem instanceof OverwrittenOptionException twice
                && twice.getOverwritten() instanceof OptionSpec option) {
            return option.longestName() + " is given twice.";
        }
        if (problem.getArgSpec() instanceof OptionSpec option
                && List.of(int.class, Integer.class).contains(option.type())) {
            return option.longestName() + " takes a whole number, and \"" + problem.getValue() + "\" is none.";
        }
        return Failures.describe(problem) + ".";
    }

    private static String unexpected(Terminal shell, CommandSpec command, List<String> words) {
        String word = words.get(0);
        String name = command.qualifiedName();
        if (word.startsWith("-") && word.length() > 1) {
            String typed = word.split("=", 2)[0];
            boolean takesText = command.positionalParameters().stream()
                    .anyMatch(parameter -> FREE_TEXT.contains(parameter.paramLabel()));
            return name + " has no option " + typed + "."
                    + question(command.options().stream()
                            .map(OptionSpec::longestName)
                            .filter(option -> isNear(typed.replaceFirst("^-+", ""), option.substring(2)))
                            .toList())
                    + (takesText ? " If it is part of the text, put the text in quotes, after --." : "");
        }
        if (command.subcommands().isEmpty()) {
            return name + " does not expect \"" + word + "\". Usage: " + HelpText.usage(command);
        }
        // The parser was given only the command that the line names.
        CommandSpec whole =
                command.parent() == null ? Cli.commandLine(shell, "").getCommandSpec() : command;
        String rest =
                words.stream().skip(1).map(more -> " " + Programs.word(more)).collect(joining());
        return name + " has no command \"" + word + "\"."
                + question(guesses(shell, whole, word.toLowerCase(Locale.ROOT)).stream()
                        .map(guess -> "`" + guess.qualifiedName() + rest + "`")
                        .toList());
    }

    /** The same word at another level comes before a slip of the finger, which may well be the opposite act. */
    private static List<CommandSpec> guesses(Terminal shell, CommandSpec command, String word) {
        List<CommandSpec> here = below(command).toList();
        List<CommandSpec> elsewhere = command.parent() == null
                ? here.stream().flatMap(UsageMistakes::below).toList()
                : below(Cli.commandLine(shell, word).getCommandSpec()).toList();
        Predicate<CommandSpec> same =
                other -> other.name().equals(word) || other.name().equals(SYNONYMS.get(word));
        return Stream.of(
                        here.stream().filter(same),
                        elsewhere.stream().filter(same),
                        here.stream().filter(other -> isNear(word, other.name())))
                .map(found -> found.limit(MOST_GUESSES).toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private static Stream<CommandSpec> below(CommandSpec command) {
        return command.subcommands().values().stream().map(CommandLine::getCommandSpec);
    }

    /** Its beginning, one letter off, or two letters that have changed places. */
    private static boolean isNear(String typed, String name) {
        int distance = LevenshteinDistance.getDefaultInstance().apply(typed, name);
        return typed.length() > 2
                && (name.startsWith(typed)
                        || distance <= 1
                        || (distance == 2 && (typed.length() > 6 || Arrays.equals(letters(typed), letters(name)))));
    }

    private static int[] letters(String word) {
        return word.chars().sorted().toArray();
    }

    private static String question(List<String> guesses) {
        return guesses.isEmpty() ? "" : " Did you mean " + String.join(" or ", guesses) + "?";
    }
}
