package dev.noodle.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.TextFiles;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.commons.io.function.Uncheck;
import org.eclipse.jgit.diff.DiffFormatter;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;

/**
 * The adding of the recommended settings to a project's configuration.
 *
 * @param keys those that were added
 * @param diff the change, as the hunks of a patch
 */
public record ConfigFix(List<String> keys, String diff) {
    public static ConfigFix apply(Project project) {
        if (!Files.exists(project.configFile())) {
            throw new BadInput("There is no " + Project.CONFIG + " to add to. Type: noodle init --recommended");
        }
        AtomicReference<ConfigFix> made = new AtomicReference<>();
        TextFiles.edit(project.configFile(), before -> {
            String after = Recommendation.addMissing(before, project);
            made.set(new ConfigFix(
                    Recommendation.missingFrom(before, project).stream()
                            .map(Recommendation::key)
                            .toList(),
                    diff(before, after)));
            return after;
        });
        return requireNonNull(made.get());
    }

    private static String diff(String before, String after) {
        RawText old = new RawText(before.getBytes(UTF_8));
        RawText now = new RawText(after.getBytes(UTF_8));
        ByteArrayOutputStream patch = new ByteArrayOutputStream();
        try (DiffFormatter formatter = new DiffFormatter(patch)) {
            Uncheck.run(
                    () -> formatter.format(new HistogramDiff().diff(RawTextComparator.DEFAULT, old, now), old, now));
        }
        return patch.toString(UTF_8);
    }
}
