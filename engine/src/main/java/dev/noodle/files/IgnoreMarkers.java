package dev.noodle.files;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The files by which Noodle's folders tell other tools to pass them over, so that a project needs no ignore lines. */
public final class IgnoreMarkers {
    /** Prettier reads no ignore file in a subfolder, but skips what lacks a pragma. JSON can't lack one; Markdown can. */
    private static final String PRETTIER = """
            {
              "requirePragma": true,
              "overrides": [{ "files": ["*.json", ".*"], "options": { "parser": "markdown" } }]
            }
            """;

    private static final String ESLINT = "eslint.config.mjs";
    private static final int ESLINT_READS_SUBFOLDERS = 10;

    /** For a brain that {@code init} makes, by name. A formatter would renumber its todos and void its approvals. */
    public static final Map<String, String> BRAIN = Map.of(".prettierrc", PRETTIER, ".npmignore", "*\n");

    /** For {@code .protocols}, by name. GitHub folds generated files away in a diff. */
    public static final Map<String, String> PROTOCOLS =
            Map.of(".prettierrc", PRETTIER, ".npmignore", "*\n", ".gitattributes", "* linguist-generated\n");

    private IgnoreMarkers() {}

    /**
     * For the two folders that git ignores. That of the worktrees gets nothing for Prettier: a project without settings
     * of its own would inherit them there, and its gate would check nothing.
     */
    public static void write(Path project, Path runtime, Path worktrees) {
        keep(Folders.createIgnored(runtime).resolve(".prettierrc"), PRETTIER);
        // An older ESLint would take the file for code of the project's, and lint it.
        boolean wanted = keepsEslintOut(project);
        for (Path folder : List.of(runtime, worktrees)) {
            if (wanted) {
                keep(Folders.createIgnored(folder).resolve(ESLINT), "export default [{ ignores: [\"**\"] }];\n");
            } else {
                Folders.deleteQuietly(folder.resolve(ESLINT));
            }
        }
    }

    /** Whether the project's ESLint is new enough to read a subfolder's own settings. */
    public static boolean keepsEslintOut(Path project) {
        return eslintVersion(project) >= ESLINT_READS_SUBFOLDERS;
    }

    private static void keep(Path file, String content) {
        if (!Files.exists(file)) {
            AtomicFiles.write(file, content);
        }
    }

    /** Zero if the project has none installed. */
    private static int eslintVersion(Path project) {
        return Json.parseFile(project.resolve("node_modules/eslint/package.json"))
                .map(json -> json.path("version").asText().replaceFirst("\\..*", ""))
                .filter(major -> major.matches("\\d{1,4}"))
                .map(Integer::parseInt)
                .orElse(0);
    }
}
