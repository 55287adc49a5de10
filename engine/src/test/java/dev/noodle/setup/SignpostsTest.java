package dev.noodle.setup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SignpostsTest {
    @Test
    void todosAndSkillsElsewhereArePointedOutUntilTheyAreRead(@TempDir Path root) {
        Project project = new Project(root, Map.of());
        assertThat(Signposts.all(project, Config.parse("", project))).isEmpty();
        AtomicFiles.write(root.resolve("TODO.md"), "- [ ] Tidy\n");
        AtomicFiles.write(root.resolve(".claude/skills/lint/SKILL.md"), "Lint.\n");

        assertThat(ProjectInitializer.init(project, false).notes())
                .anyMatch(note -> note.contains("write todos = \"TODO.md\" under [brain]"))
                .anyMatch(note -> note.contains("add \".claude/skills\" to paths under [skills]"));

        Config told = Config.parse("brain.todos = 'TODO.md'\nskills.paths = ['.claude/skills']", project);
        assertThat(Signposts.all(project, told)).isEmpty();
    }
}
