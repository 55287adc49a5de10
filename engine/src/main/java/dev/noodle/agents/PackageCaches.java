package dev.noodle.agents;

import dev.noodle.config.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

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

    private PackageCaches() {}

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
