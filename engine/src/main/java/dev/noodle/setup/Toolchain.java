package dev.noodle.setup;

import dev.noodle.files.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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
        if (Stream.of("build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts")
                .anyMatch(has)) {
            // A daemon would outlive the gate, in a worktree that goes away.
            found.add(new Toolchain(
                    "gradle", (has.test("gradlew") ? "./gradlew" : "gradle") + " --no-daemon check", null));
        }
        if (PackageJson.in(root).hasTests()) {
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
        // Beside another build file, a Makefile mostly wraps that.
        return found.isEmpty() ? make(root).stream().toList() : found;
    }

    /** The first of the usual targets that the file which make would read has. */
    private static Optional<Toolchain> make(Path root) {
        String rules = Stream.of("GNUmakefile", "makefile", "Makefile")
                .flatMap(name -> TextFiles.read(root.resolve(name)).stream())
                .findFirst()
                .orElse("");
        return Stream.of("test", "check")
                .filter(target -> Pattern.compile(
                                "(?m)^(?:[\\w./-]++ ++)*?" + target + "(?: ++[\\w./-]++)*+ *+:(?!:*=)")
                        .matcher(rules)
                        .find())
                .findFirst()
                .map(target -> new Toolchain("make", "make " + target, null));
    }

    private static Toolchain node(Predicate<String> has) {
        if (has.test("pnpm-lock.yaml")) {
            return locked("pnpm");
        }
        if (has.test("yarn.lock")) {
            return has.test(".yarnrc.yml")
                    ? new Toolchain("node", "yarn run test", "yarn install --immutable")
                    : locked("yarn");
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
            return new Toolchain("python", "uv run pytest", "uv sync --frozen");
        }
        return has.test("poetry.lock")
                ? new Toolchain("python", "poetry run pytest", "poetry install")
                : new Toolchain("python", "python3 -m pytest", null);
    }
}
