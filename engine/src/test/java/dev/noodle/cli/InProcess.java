package dev.noodle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.Tools;
import dev.noodle.e2e.ProjectFixture;
import dev.noodle.e2e.TestProject;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Runs commands that need no loop inside the test's own JVM, which is many times quicker. */
abstract class InProcess extends ProjectFixture {

    /** A committed project whose PATH has git and what it needs, and none of the agents that may be installed here. */
    TestProject bare(String todos) {
        TestProject p = project(todos, "work").commit();
        Path bin = Folders.create(p.top.resolve("bin"));
        for (String name : List.of("git", "sh", "sed", "basename", "uname")) {
            try {
                Files.createSymbolicLink(bin.resolve(name), Tools.program(name));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        p.environment.put("PATH", bin.toString());
        return p;
    }

    static void script(Path file, String body) {
        AtomicFiles.write(file, "#!/bin/sh\n" + body + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    static TestProject.Result run(TestProject p, int code, String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int actual = Cli.run(
                new Terminal(
                        p.directory,
                        p.environment,
                        new PrintStream(out, true, UTF_8),
                        new PrintStream(err, true, UTF_8),
                        false),
                arguments);
        assertThat(actual).as("noodle %s%n%s%s", List.of(arguments), out, err).isEqualTo(code);
        assertThat(err.toString(UTF_8)).doesNotContain("Noodle has a bug");
        return new TestProject.Result(actual, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** What a person sees of these commands in a terminal of 80 by 24, with each colour's name in angle brackets. */
    static String screen(TestProject p, String... lines) {
        return screen(
                p.directory,
                p.environment,
                shell -> Stream.of(lines).forEach(line -> {
                    shell.out().println("$ noodle " + line);
                    int code = Cli.run(shell, line.split(" ", -1));
                    shell.out().println(code == 0 ? "" : "(exit code " + code + ")\n");
                }));
    }

    static String screen(Path directory, Map<String, String> variables, Consumer<Terminal> use) {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream stream = new PrintStream(printed, true, UTF_8);
        Map<String, String> environment = new HashMap<>(Map.of("NOODLE_PAGER", ""));
        environment.putAll(variables);
        environment.put("TERM", "xterm");
        Terminal shell = new Terminal(directory, environment, stream, stream, true);
        use.accept(shell);
        String text = printed.toString(UTF_8).replace(directory.toString(), "PROJECT");
        for (Terminal.Colour colour : Terminal.Colour.values()) {
            text = text.replace(
                    shell.paint(colour, " ").split(" ", 2)[0],
                    "<" + colour.name().toLowerCase(Locale.ROOT) + ">");
        }
        return text.replace("\033[0m", "</>");
    }

    static JsonNode json(TestProject p, int code, String... arguments) {
        String[] all = Stream.concat(Stream.of(arguments), Stream.of("--json")).toArray(String[]::new);
        return Json.parse(run(p, code, all).out()).orElseThrow();
    }

    /** The commands as typed and all that they print, without what differs from run to run. */
    static String transcript(TestProject p, int code, String... lines) {
        return Stream.of(lines)
                .map(line -> {
                    TestProject.Result result = run(p, code, line.split(" ", -1));
                    return "$ noodle " + line + "\n" + result.out() + result.err() + "\n";
                })
                .collect(joining())
                .replace(p.directory.toString(), "PROJECT")
                .replaceAll("\\d{4}-\\d\\d-\\d\\d", "DATE");
    }

    static void enterSession(TestProject p, Path worktree) {
        p.environment.putAll(Map.of(
                "NOODLE_SESSION_ID",
                "s",
                "NOODLE_PROJECT_DIR",
                p.directory.toString(),
                "NOODLE_WORKTREE",
                worktree.toString()));
    }
}
