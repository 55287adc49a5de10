package dev.noodle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.noodle.Tools;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BundledFiles;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Markdown;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class ReferenceTest {
    private static final String REGENERATE = "mvn -q -Dquick test -Dtest=ReferenceTest -Ddocs.write";

    @Test
    void theCommandReferenceIsWhatHelpPrints() {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
        CommandLine root = Cli.commandLine(new Terminal(Tools.root(), Map.of(), nowhere, nowhere, false), "");
        String expected =
                "# Commands\n\nEach block is what `--help` prints, but `--project-dir` and `--help` are listed only once.\n"
                        + "To write this page afresh: `" + REGENERATE + "`.\n" + sections(root, 2);
        Path page = Tools.root().resolve("docs/commands.md");
        if (System.getProperty("docs.write") != null) {
            AtomicFiles.write(page, expected);
        }

        assertThat(TextFiles.read(page).orElse(""))
                .as("docs/commands.md is out of date. Type: " + REGENERATE)
                .isEqualTo(expected);
    }

    @Test
    void everyExampleIsACommandLine() {
        Terminal shell = Terminal.system();
        BundledFiles.resource("/dev/noodle/cli/examples.txt")
                .lines()
                .filter(line -> !line.isEmpty())
                .forEach(line -> {
                    String[] words = line.replaceAll("\".*\"|'.*'", "TEXT")
                            .substring("noodle ".length())
                            .split(" ", -1);
                    assertThatNoException()
                            .as(line)
                            .isThrownBy(() -> Cli.commandLine(shell, words[0]).parseArgs(words));
                });
    }

    private static String withoutCommonOptions(String help) {
        return help.replaceAll("(?m)^  (?:--project-dir|-h, --help) .*\\n(?: {6,}.*\\n)*", "")
                .replaceAll("\\nOptions:\\n(?! )", "");
    }

    private static String sections(CommandLine command, int level) {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream stream = new PrintStream(printed, true, UTF_8);
        HelpText.show(new Terminal(Tools.root(), Map.of(), stream, stream, false), command);
        String help = printed.toString(UTF_8);
        assertThat(help.lines()).allMatch(line -> line.length() <= 80, "fits 80 columns");
        boolean root = command.getParent() == null;
        return "\n" + "#".repeat(level) + " " + command.getCommandSpec().qualifiedName() + "\n\n"
                + Markdown.fenced((root ? help : withoutCommonOptions(help)).stripTrailing())
                + command.getSubcommands().values().stream()
                        .map(child -> sections(child, root ? level : level + 1))
                        .collect(joining());
    }
}
