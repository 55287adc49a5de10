package dev.noodle.setup;

import dev.noodle.files.Json;
import dev.noodle.files.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The commands that set up and test a project, going by its build file.
 *
 * @param setup what a new worktree needs first
 */
record Toolchain(String name, String gate, @Nullable String setup) {

    static List<Toolchain> in(Path root) {
        Predicate<String> has = file -> Files.exists(root.resolve(file));
        List<Toolchain> found = new ArrayList<>();
        if (has.test("pom.xml")) {
            found.add(new Toolchain("maven", (has.test("mvnw") ? "./mvnw" : "mvn") + " -B -q verify", null));
        }
        if (hasTestScript(root.resolve("package.json"))) {
            found.add(node(has));
        }
        if (has.test("Cargo.toml")) {
            found.add(new Toolchain("cargo", "cargo test", null));
        }
        if (has.test("go.mod")) {
            found.add(new Toolchain("go", "go test ./...", null));
        }
        if (has.test("pyproject.toml")) {
            found.add(python(has));
        }
        return found;
    }

    /** The script that {@code npm init} writes always fails, and would fail every order. */
    private static boolean hasTestScript(Path file) {
        return TextFiles.read(file)
                .flatMap(Json::parse)
                .map(json -> json.path("scripts").path("test").asText())
                .filter(script -> !script.isBlank() && !script.contains("no test specified"))
                .isPresent();
    }

    private static Toolchain node(Predicate<String> has) {
        if (has.test("pnpm-lock.yaml")) {
            return locked("pnpm");
        }
        if (has.test("yarn.lock")) {
            return locked("yarn");
        }
        if (has.test("bun.lock") || has.test("bun.lockb")) {
            return locked("bun");
        }
        return new Toolchain(
                "node", "npm run test", has.test("package-lock.json") ? "npm ci" : "npm install --no-package-lock");
    }

    private static Toolchain locked(String tool) {
        return new Toolchain("node", tool + " run test", tool + " install --frozen-lockfile");
    }

    private static Toolchain python(Predicate<String> has) {
        if (has.test("uv.lock")) {
            return new Toolchain("python", "uv run pytest", null);
        }
        return has.test("poetry.lock")
                ? new Toolchain("python", "poetry run pytest", "poetry install")
                : new Toolchain("python", "python3 -m pytest", null);
    }
}
