package dev.noodle.setup;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a Node project's {@code package.json} says about its tools. One that is missing or broken says nothing. */
record PackageJson(JsonNode json) {
    static final String FILE = "package.json";

    private static final Pattern INSTALLS =
            Pattern.compile("\\b(?:(?:npm|pnpm|bun) (?:ci|install|i)|yarn)\\b(?![^&;]*--ignore-scripts)");

    /** The programs that put git hooks in place. */
    static final Pattern HOOK_INSTALLER = Pattern.compile("husky|lefthook|simple-git-hooks");

    static PackageJson in(Path root) {
        return new PackageJson(Json.parseFile(root.resolve(FILE)).orElseGet(Json::object));
    }

    /** The script that {@code npm init} writes always fails, and would fail every order. */
    boolean hasTests() {
        String script = json.at("/scripts/test").asText();
        return !script.isBlank() && !script.contains("no test specified");
    }

    /** Whether npm would publish all that is not ignored. */
    boolean packsAll() {
        return !json.isEmpty() && !json.has("files") && !json.path("private").asBoolean();
    }

    /** Whether a script runs the tool, or the project depends on it. */
    boolean uses(String tool) {
        Pattern word = Pattern.compile("(?<![\\w-])" + tool + "(?![\\w.-])");
        return json.path("devDependencies").has(tool)
                || json.path("scripts")
                        .valueStream()
                        .anyMatch(script -> word.matcher(script.asText()).find());
    }

    /** Whether the shell line installs packages, and with them git hooks. */
    boolean installsHooks(String line) {
        return scriptsRunBy(line).stream()
                .anyMatch(script -> HOOK_INSTALLER.matcher(script).find());
    }

    /** Whether the shell line installs packages, and runs a script then that does more than install git hooks. */
    boolean buildsOnInstall(String line) {
        return scriptsRunBy(line).stream()
                .flatMap(script -> Stream.of(script.split("&&|;", -1)))
                .anyMatch(
                        step -> !step.isBlank() && !HOOK_INSTALLER.matcher(step).find());
    }

    private List<String> scriptsRunBy(String line) {
        return Stream.of("preinstall", "install", "postinstall", "prepare")
                .filter(name ->
                        INSTALLS.matcher(line).find() && json.path("scripts").has(name))
                .map(name -> json.path("scripts").path(name).asText())
                .toList();
    }
}
