package dev.noodle.guard;

import static java.util.stream.Collectors.joining;

import dev.noodle.brain.notes.NotePaths;
import dev.noodle.files.Json;
import dev.noodle.orders.Finding;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Follows one gate's command to the scripts and manifest entries that it calls, and names those that a change has touched. */
final class GateScripts {
    private static final int MAX_STEPS = 100;
    private static final Pattern SEPARATOR = Pattern.compile("[;&|\\n(){}`]++");
    /** Words that stand before the program or script that a command runs. */
    private static final Pattern LEADING = Pattern.compile(
            "\\w+=.*|-.*|\\d+[smh]?|[.!@]|if|then|else|do|exec|env|time|timeout|source|(?:ba|z|da)?sh|python[\\d.]*|node|npx|tsx|ruby|perl|uv|poetry|run|cross-env");

    /** The settings by which a build tool leaves tests out or lets them fail. */
    private record Switches(String programs, List<String> files, String lines) {}

    private static final List<Switches> SWITCHES = List.of(
            new Switches(
                    "mvnw?",
                    List.of("pom.xml"),
                    "<(?:skip(?:Tests|ITs)?|maven\\.test\\.[\\w.]+|testFailureIgnore)>true|<exclude>[^<]*(?:Test|IT)[^<]*"),
            new Switches(
                    "gradlew?",
                    List.of("build.gradle", "build.gradle.kts"),
                    "ignoreFailures *= *true|excludeTestsMatching.*|[eE]nabled *= *false"),
            new Switches(
                    "pytest|tox",
                    List.of("pyproject.toml", "pytest.ini", "setup.cfg", "tox.ini", "conftest.py", "tests/conftest.py"),
                    "--(?:ignore|deselect)\\S* ?\\S*|-k ['\"]not .*|collect_ignore.*|ignore_outcome.*"),
            new Switches("cargo", List.of("Cargo.toml"), "(?m)^(?:doc|auto)?tests? *= *false"));

    private final String gate;
    private final Function<String, String> before;
    private final Map<String, ChangedFile> changed;
    private final TestLayout tests;
    private final Set<String> visited = new HashSet<>();
    private final List<Finding> findings = new ArrayList<>();

    /** {@code before} gives a file's text on the base by its path from the project's root, or an empty one. */
    GateScripts(String gate, Function<String, String> before, Map<String, ChangedFile> changed, TestLayout tests) {
        this.gate = gate;
        this.before = before;
        this.changed = changed;
        this.tests = tests;
    }

    List<Finding> findings(String command) {
        follow("", command);
        return findings;
    }

    private void follow(String start, String commands) {
        String folder = start;
        for (String command : SEPARATOR.split(TestCase.withoutComments(commands), -1)) {
            List<String> words = Stream.of(command.replaceAll("['\"]", "")
                            .strip()
                            .replaceFirst("^@", "")
                            .split("\\s+", -1))
                    .dropWhile(LEADING.asMatchPredicate())
                    .toList();
            if (words.size() == 2 && words.get(0).equals("cd")) {
                folder = NotePaths.join(folder, words.get(1));
            } else if (!words.isEmpty() && !words.get(0).isEmpty()) {
                call(folder, words.get(0), words.subList(1, words.size()));
            }
        }
    }

    private void call(String here, String program, List<String> arguments) {
        int option = Math.max(arguments.indexOf("-C"), arguments.indexOf("--prefix"));
        String folder =
                option >= 0 && option + 1 < arguments.size() ? NotePaths.join(here, arguments.get(option + 1)) : here;
        String name = NotePaths.fileName(program);
        if (name.matches("npm|pnpm|yarn|bun|run-[sp]|npm-run-all")) {
            arguments.stream()
                    .map(word -> word.equals("t") ? "test" : word)
                    .flatMap(word -> Stream.of("pre" + word, word, "post" + word))
                    .forEach(script -> entry(
                            folder,
                            "package.json",
                            script,
                            text -> Json.parse(text)
                                    .map(json ->
                                            json.path("scripts").path(script).asText())
                                    .orElse("")));
        } else if (name.matches("make|just|\\$MAKE")) {
            String file = name.equals("just") ? "justfile" : "Makefile";
            List<String> targets =
                    arguments.stream().filter(word -> !word.startsWith("-")).toList();
            (targets.isEmpty()
                            ? List.of("[\\w-]+")
                            : targets.stream().map(Pattern::quote).toList())
                    .forEach(target -> entry(folder, file, name + " " + String.join(" ", targets), target));
        } else {
            script(here, program);
        }
        SWITCHES.stream()
                .filter(tool -> name.matches(tool.programs()))
                .forEach(tool -> tool.files().forEach(file -> switches(NotePaths.join(folder, file), tool.lines())));
    }

    private void entry(String folder, String file, String call, String target) {
        entry(folder, file, call.strip(), text -> recipe(text, target, new HashSet<>()));
    }

    /** A rule's commands, after those of the rules that it needs. {@code target} is a pattern. */
    private static String recipe(String makefile, String target, Set<String> seen) {
        Matcher rule = Pattern.compile("(?m)^" + target + " *:(?!=)(.*+)((?:\\R[ \\t].*+){0,200}+)")
                .matcher(makefile);
        if (!seen.add(target) || !rule.find()) {
            return "";
        }
        return Stream.of(rule.group(1).strip().split("\\s+", -1))
                        .filter(needed -> !needed.isEmpty())
                        .map(needed -> recipe(makefile, Pattern.quote(needed), seen))
                        .collect(joining())
                + rule.group(2);
    }

    private void entry(String folder, String file, String name, UnaryOperator<String> read) {
        String path = NotePaths.join(folder, file);
        String commands = read.apply(before.apply(path));
        ChangedFile change = changed.get(path);
        if (change != null && !change.added() && !commands.equals(read.apply(change.after()))) {
            found(path, "The gate " + gate + " runs its entry \"" + name + "\", which was changed.");
        }
        if (!commands.isEmpty() && firstVisit(path + " " + commands)) {
            follow(folder, commands);
        }
    }

    /** A test that a gate names is there to be added to, and the rules for tests cover it. */
    private void script(String folder, String program) {
        String path = NotePaths.join(folder, program);
        ChangedFile change = changed.get(path);
        if (change != null && !change.added() && !tests.namedAsTest(path)) {
            found(
                    path,
                    "The gate " + gate + " runs this script, which was "
                            + (change.deleted() ? "deleted." : "changed."));
        }
        if (program.matches(".*/.*|.*\\.(?:ba)?sh") && firstVisit(path)) {
            String text = before.apply(path);
            if (path.endsWith("sh") || text.matches("(?s)#![^\\n]*sh\\b.*")) {
                follow(folder, text);
            }
        }
    }

    private void switches(String path, String lines) {
        ChangedFile change = changed.get(path);
        if (change != null) {
            Pattern.compile(lines)
                    .matcher(change.after())
                    .results()
                    .map(MatchResult::group)
                    .filter(line -> !change.before().contains(line))
                    .findFirst()
                    .ifPresent(
                            line -> found(path, "It changes what the gate " + gate + " checks, with " + line.strip()));
        }
    }

    private boolean firstVisit(String step) {
        return visited.size() < MAX_STEPS && visited.add(step);
    }

    private void found(String path, String text) {
        findings.add(new Finding(Finding.Kind.GATE_CHANGED, path, text));
    }
}
