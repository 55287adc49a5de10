package dev.noodle.setup;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Works out which files a setup command depends on. It knows only commands that install packages and do nothing else:
 * one that also builds would leave gates with stale output if it ran only when these files change.
 */
final class SetupCommandInputs {
    private static final Pattern INSTALL = Pattern.compile("(\\w++)(?: (?:ci|install|i|sync))?(?: --?[\\w=,-]++)*+");
    private static final Map<String, List<String>> FILES = Map.of(
            "npm", List.of("package.json", "package-lock.json", "npm-shrinkwrap.json", ".npmrc"),
            "pnpm", List.of("package.json", "pnpm-lock.yaml", "pnpm-workspace.yaml", ".npmrc"),
            "yarn", List.of("package.json", "yarn.lock", ".yarnrc", ".yarnrc.yml"),
            "bun", List.of("package.json", "bun.lock", "bun.lockb", "bunfig.toml"),
            "uv", List.of("pyproject.toml", "uv.lock", ".python-version"),
            "poetry", List.of("pyproject.toml", "poetry.lock"));

    private SetupCommandInputs() {}

    /** Those that exist, or none if the command may depend on anything. */
    static List<String> of(Path root, @Nullable String setup) {
        List<String> inputs = new ArrayList<>();
        for (String step : setup == null ? new String[0] : setup.split("&&", -1)) {
            Matcher install = INSTALL.matcher(step.strip());
            List<String> files = install.matches() ? FILES.getOrDefault(install.group(1), List.of()) : List.of();
            if (files.isEmpty()
                    || (files.contains(PackageJson.FILE) && PackageJson.in(root).buildsOnInstall(step))) {
                return List.of();
            }
            inputs.addAll(files);
        }
        return inputs.stream()
                .distinct()
                .filter(file -> Files.exists(root.resolve(file)))
                .toList();
    }
}
