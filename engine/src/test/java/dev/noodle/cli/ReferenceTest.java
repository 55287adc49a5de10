package dev.noodle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.Tools;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Markdown;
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
        String expected = "# Commands\n\nEach block is what `--help` prints. To write this page afresh: `" + REGENERATE
                + "`.\n" + sections(root, 2);
        Path page = Tools.root().resolve("docs/commands.md");
        if (System.getProperty("docs.write") != null) {
            AtomicFiles.write(page, expected);
        }

        assertThat(TextFiles.read(page).orElse(""))
                .as("docs/commands.md is out of date. Type: " + REGENERATE)
                .isEqualTo(expected);
    }

    private static String sections(CommandLine command, int level) {
        String help = command.getUsageMessage();
        boolean root = command.getParent() == null;
        return "\n" + "#".repeat(level) + " " + command.getCommandSpec().qualifiedName() + "\n\n"
                + Markdown.fenced(help.stripTrailing())
                + command.getSubcommands().values().stream()
                        .map(child -> sections(child, root ? level : level + 1))
                        .collect(joining());
    }
}
