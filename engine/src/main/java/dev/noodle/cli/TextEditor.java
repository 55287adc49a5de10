package dev.noodle.cli;

import dev.noodle.agents.ForegroundProgram;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;

/** Lets a person change a text in their editor: VISUAL, else EDITOR, else vi. */
final class TextEditor {
    private TextEditor() {}

    /** Gives what {@code save} says. If that refuses the text, its file is kept. */
    static String edit(Terminal shell, String text, UnaryOperator<String> save) {
        String editor = Stream.of("VISUAL", "EDITOR")
                .map(name -> shell.environment().getOrDefault(name, ""))
                .filter(value -> !value.isBlank())
                .findFirst()
                .orElse("vi");
        Path folder = Uncheck.get(() -> Files.createTempDirectory("noodle-"));
        Path file = folder.resolve("todo.md");
        AtomicFiles.write(file, text + "\n");
        Signals.on(List.of("INT"), () -> {});
        int code = ForegroundProgram.start(
                        List.of("/bin/sh", "-c", editor + " \"$1\"", "sh", file.toString()),
                        shell.directory(),
                        shell.environment())
                .map(process -> process.onExit().join().exitValue())
                .orElse(Cli.NOT_FOUND);
        String edited = TextFiles.read(file).orElse("");
        boolean worthKeeping = !edited.isBlank() && !edited.strip().equals(text.strip());
        try {
            if (code != 0) {
                throw new BadInput(
                        "The editor " + editor + " ended with exit code " + code + ", so nothing is changed.");
            }
            String said = save.apply(edited);
            worthKeeping = false;
            return said;
        } catch (BadInput e) {
            throw worthKeeping ? new BadInput(Failures.describe(e) + " Your text is in " + file, e) : e;
        } finally {
            if (!worthKeeping) {
                Folders.delete(folder);
            }
        }
    }
}
