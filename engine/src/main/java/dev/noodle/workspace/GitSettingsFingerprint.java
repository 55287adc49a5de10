package dev.noodle.workspace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.noodle.files.Folders;
import dev.noodle.files.Hashes;
import dev.noodle.repo.ProjectRepo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A fingerprint of each of git's settings and hooks, read without a process. Their values may be secrets. */
final class GitSettingsFingerprint {
    /** Git writes these by itself in everyday use. */
    private static final String ROUTINE = "(?:branch|lfs|submodule|maintenance|gui)\\b.*";

    private GitSettingsFingerprint() {}

    /** By names such as {@code user.email} and {@code the hook pre-commit}. */
    static Map<String, String> of(ProjectRepo repo) {
        Path common = repo.repository().place().commonDir();
        Map<String, String> values = new TreeMap<>();
        String xdg = repo.project().environment().getOrDefault("XDG_CONFIG_HOME", "~/.config");
        Stream.of(
                        common.resolve("config"),
                        repo.project().resolve("~/.gitconfig"),
                        repo.project().resolve(xdg + "/git/config"))
                .forEach(file -> read(text(file), values));
        Folders.list(common.resolve("hooks")).stream()
                .filter(hook -> !hook.toString().endsWith(".sample"))
                .forEach(hook -> values.put("the hook " + hook.getFileName(), text(hook) + Files.isExecutable(hook)));
        values.replaceAll((name, value) -> Hashes.brief(value));
        return values;
    }

    /** Only changes matter here, so a line needs no more than its section and its name. */
    private static void read(String config, Map<String, String> values) {
        String section = "";
        for (String line : config.lines().map(String::strip).toList()) {
            if (line.startsWith("[")) {
                section = line.replaceAll("[\\[\"]|].*", "").replace(' ', '.');
            } else if (line.matches("[A-Za-z].*") && !section.matches(ROUTINE)) {
                values.merge(section + "." + line.split("[\\s=]", 2)[0], line, String::concat);
            }
        }
    }

    private static String text(Path file) {
        try {
            return Files.isRegularFile(file) ? Files.readString(file, ISO_8859_1) : "";
        } catch (IOException e) {
            return "";
        }
    }
}
