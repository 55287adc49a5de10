package dev.noodle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.agents.ForegroundProgram;
import dev.noodle.files.Programs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Shows a long result in the person's pager, as git does: NOODLE_PAGER, else PAGER, else less. An empty one is none. */
final class Pager {
    private Pager() {}

    /** Pages what {@code result} prints, if that is more than the screen holds. */
    static void show(Terminal shell, Consumer<Terminal> result) {
        Map<String, String> environment = new HashMap<>(shell.environment());
        String pager = environment.getOrDefault("NOODLE_PAGER", environment.getOrDefault("PAGER", less(shell)));
        if (!shell.smart() || pager.isBlank()) {
            result.accept(shell);
            return;
        }
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        result.accept(shell.into(new PrintStream(printed, true, UTF_8)));
        // Leave at once if it fits, pass colours on, and leave the text on the screen.
        environment.putIfAbsent("LESS", "FRX");
        boolean fits = printed.toString(UTF_8).lines().count() < shell.size().rows() - 1;
        if (fits || !paged(shell, pager, environment, printed.toByteArray())) {
            shell.out().writeBytes(printed.toByteArray());
        }
    }

    private static String less(Terminal shell) {
        return shell.smart()
                        && Programs.find("less", shell.directory(), shell.environment())
                                .isPresent()
                ? "less"
                : "";
    }

    private static boolean paged(Terminal shell, String pager, Map<String, String> environment, byte[] text) {
        Optional<Process> started =
                ForegroundProgram.reading(List.of("/bin/sh", "-c", pager), shell.directory(), environment);
        if (started.isEmpty()) {
            return false;
        }
        // Ctrl-C is the pager's, which would otherwise be left behind on the terminal.
        Signals.on(List.of("INT"), () -> {});
        try (OutputStream input = started.get().getOutputStream()) {
            input.write(text);
        } catch (IOException leftEarly) {
            // The person has seen enough.
        }
        return started.get().onExit().join().exitValue() != Cli.NOT_FOUND;
    }
}
