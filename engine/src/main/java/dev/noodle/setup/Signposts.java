package dev.noodle.setup;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.Folders;
import dev.noodle.skills.Skill;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;

/** Points to the todos and skills that a project already has, in places where Noodle doesn't read them. */
public final class Signposts {
    private static final String CLAUDE_SKILLS = ".claude/skills";

    private Signposts() {}

    public static List<String> all(Project project, Config config) {
        return Stream.concat(backlog(project, config).stream(), skills(project, config).stream())
                .toList();
    }

    static Optional<String> backlog(Project project, Config config) {
        Path own = project.resolve(config.brain().todos());
        return Folders.list(project.root()).stream()
                .filter(file -> file.getFileName().toString().matches("(?i)(?:todos?|tasks|backlog)\\.md"))
                .filter(file -> Files.isRegularFile(file) && !same(file, own))
                .findFirst()
                .map(Path::getFileName)
                .map(name -> name + " is not read. If it is your backlog, write todos = \"" + name
                        + "\" under [brain] in " + Project.CONFIG + ".");
    }

    /** A skill that is linked or copied into a search path is read from there. */
    static Optional<String> skills(Project project, Config config) {
        Path folder = project.resolve(CLAUDE_SKILLS);
        List<Path> paths = project.skillPaths(config);
        boolean unread = Files.isDirectory(folder)
                && Files.isReadable(folder)
                && Folders.list(folder).stream()
                        .filter(skill -> Files.exists(skill.resolve(Skill.FILE)))
                        .anyMatch(skill ->
                                paths.stream().noneMatch(path -> Files.exists(path.resolve(skill.getFileName()))));
        return unread
                ? Optional.of(CLAUDE_SKILLS + " has skills that Noodle does not read. To use them as stages, add \""
                        + CLAUDE_SKILLS + "\" to paths under [skills] in " + Project.CONFIG + ".")
                : Optional.empty();
    }

    private static boolean same(Path file, Path other) {
        return Files.exists(other) && Uncheck.get(() -> Files.isSameFile(file, other));
    }
}
