package dev.noodle.cli;

import static dev.noodle.files.Programs.quoted;

import dev.noodle.files.AtomicFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Writes the shell completions from the commands themselves. The build runs it. */
public final class Completions {
    private Completions() {}

    public static void main(String[] arguments) {
        Path folder = Path.of(arguments[0]);
        CommandLine noodle = Cli.commandLine(Terminal.system(), "");
        AtomicFiles.write(folder.resolve("noodle.bash"), AutoComplete.bash("noodle", noodle));
        AtomicFiles.write(
                folder.resolve("_noodle"), "#compdef noodle\n" + zsh("_noodle", noodle) + "\n_noodle \"$@\"\n");
    }

    /** A function for the command, and one for each command below it. */
    private static String zsh(String function, CommandLine command) {
        List<String> specs = new ArrayList<>();
        command.getCommandSpec()
                .options()
                .forEach(option -> Stream.of(option.names())
                        .forEach(name -> specs.add(quoted(name + "["
                                + String.join(" ", option.description()).replaceAll("[\\[\\]:]", "\\\\$0") + "]"
                                + (option.arity().max() == 0
                                        ? ""
                                        : ":" + option.paramLabel() + ":"
                                                + (option.type() == Path.class ? "_files" : ""))))));
        Map<String, CommandLine> below = new TreeMap<>(command.getSubcommands());
        below.values().removeIf(sub -> sub.getCommandSpec().usageMessage().hidden());
        if (below.isEmpty()) {
            return "\n" + function + "() {\n  _arguments " + String.join(" \\\n    ", specs) + " '*: :_default'\n}\n";
        }
        StringBuilder text = new StringBuilder("\n" + function
                + "() {\n  local curcontext=$curcontext state state_descr line\n  local -a commands_below=(\n");
        below.forEach((name, sub) -> text.append("    ")
                .append(quoted(name + ":"
                        + String.join(" ", sub.getCommandSpec().usageMessage().description())))
                .append('\n'));
        text.append("  )\n  _arguments -C ")
                .append(String.join(" \\\n    ", specs))
                .append(" '1: :->command' '*:: :->rest' && return\n")
                .append("  case $state in\n    command) _describe command commands_below ;;\n    rest) (( $+functions[")
                .append(function)
                .append("_$line[1]] )) && ")
                .append(function)
                .append("_$line[1] ;;\n  esac\n}\n");
        below.forEach((name, sub) -> text.append(zsh(function + "_" + name, sub)));
        return text.toString();
    }
}
