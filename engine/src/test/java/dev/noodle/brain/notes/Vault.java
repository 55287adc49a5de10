package dev.noodle.brain.notes;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import java.nio.file.Path;
import java.util.Map;

/** A project in memory. */
final class Vault {
    final Project project =
            new Project(Folders.create(Jimfs.newFileSystem(Configuration.unix()).getPath("/project")), Map.of());
    final Path brain = project.resolve("brain");

    /** Writes a file by its path from the brain. */
    Vault with(String path, String text) {
        AtomicFiles.write(brain.resolve(path).normalize(), text);
        return this;
    }

    String read(String path) {
        return TextFiles.read(brain.resolve(path)).orElseThrow();
    }

    Config config() {
        return Config.load(project);
    }
}
