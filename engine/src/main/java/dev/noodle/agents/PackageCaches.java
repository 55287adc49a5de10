package dev.noodle.agents;

import dev.noodle.config.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The folders in a user's home that build tools write to, which a sandbox must allow for tests to run. */
final class PackageCaches {
    /** Each with the files by which a project is known to need it. */
    private static final Map<String, List<String>> CACHES = Map.ofEntries(
            Map.entry(".m2", List.of("pom.xml")),
            Map.entry(".gradle", List.of("gradlew", "build.gradle", "build.gradle.kts")),
            Map.entry(".ivy2", List.of("build.sbt")),
            Map.entry(".sbt", List.of("build.sbt")),
            Map.entry(".npm", List.of("package.json")),
            Map.entry(".yarn/berry", List.of(".yarnrc.yml")),
            Map.entry(".local/share/pnpm/store", List.of("pnpm-lock.yaml")),
            Map.entry(".bun/install/cache", List.of("bun.lock", "bun.lockb")),
            Map.entry(".cargo", List.of("Cargo.toml")),
            Map.entry("go/pkg", List.of("go.mod")),
            Map.entry(".nuget/packages", List.of()),
            Map.entry(".cache", List.of("go.mod", "pyproject.toml", "requirements.txt", "yarn.lock")),
            Map.entry("Library/Caches", List.of()));

    /** The variables that move one elsewhere. */
    private static final List<String> VARIABLES =
            List.of("XDG_CACHE_HOME", "GOCACHE", "GOMODCACHE", "npm_config_cache", "PIP_CACHE_DIR", "UV_CACHE_DIR");

    /** What lies among them, and is no cache: programs and settings that the user's own builds run. */
    private static final List<String> SETTINGS = List.of(
            ".cargo/bin",
            ".cargo/env",
            ".cargo/config",
            ".cargo/config.toml",
            ".m2/settings.xml",
            ".m2/toolchains.xml",
            ".gradle/gradle.properties",
            ".gradle/init.d",
            ".gradle/init.gradle",
            ".gradle/init.gradle.kts",
            ".sbt/1.0/plugins",
            ".cache/noodle");

    private PackageCaches() {}

    static Stream<Path> moved(Project project) {
        return VARIABLES.stream()
                .map(name -> project.environment().getOrDefault(name, ""))
                .filter(folder -> folder.startsWith("/"))
                .map(Path::of);
    }

    static Stream<Path> settings(Project project) {
        return Stream.concat(
                SETTINGS.stream().map(name -> project.resolve("~/" + name)),
                moved(project).map(folder -> folder.resolve("noodle")));
    }

    /** Those that are there. One that this project needs is made first, since a tool in a sandbox could not. */
    static List<Path> of(Project project) {
        String home = project.environment().getOrDefault("HOME", "");
        return CACHES.entrySet().stream()
                .filter(cache -> !home.isEmpty()
                        && there(
                                Path.of(home, cache.getKey()),
                                cache.getValue().stream().map(project::resolve).anyMatch(Files::exists)))
                .map(cache -> Path.of(home, cache.getKey()))
                .sorted()
                .toList();
    }

    private static boolean there(Path folder, boolean needed) {
        return Files.isDirectory(folder) || (needed && folder.toFile().mkdirs());
    }
}
