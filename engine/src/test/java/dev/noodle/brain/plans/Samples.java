package dev.noodle.brain.plans;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** Files for tests, given as path, text, path, text. */
final class Samples {
    private Samples() {}

    static Map<String, byte[]> files(String... pathsAndTexts) {
        Map<String, byte[]> files = new TreeMap<>();
        for (int i = 0; i < pathsAndTexts.length; i += 2) {
            files.put(pathsAndTexts[i], pathsAndTexts[i + 1].getBytes(UTF_8));
        }
        return files;
    }

    static Plan plan(String text) {
        return Plan.parse("p", files("plans/p.md", text));
    }

    static Plan folder(String overview, String... phaseFiles) {
        Map<String, byte[]> files = files("plans/p/overview.md", overview);
        Arrays.stream(phaseFiles).forEach(name -> files.putAll(files("plans/p/" + name, "Do " + name + "\n")));
        return Plan.parse("p", files);
    }

    static String waves(Plan plan) {
        return plan.waves().stream()
                .map(wave -> wave.stream().map(Phase::number).collect(joining(" ")))
                .collect(joining(" | "));
    }

    static Path brain(String... pathsAndTexts) {
        Path brain = Folders.create(Jimfs.newFileSystem(Configuration.unix()).getPath("/project/brain"));
        files(pathsAndTexts).forEach((path, bytes) -> AtomicFiles.write(brain.resolve(path), bytes));
        return brain;
    }
}
