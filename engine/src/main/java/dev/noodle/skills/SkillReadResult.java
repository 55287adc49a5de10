package dev.noodle.skills;

import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Lines;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one SKILL.md gave: a skill unless it could not be read, and warnings. */
record SkillReadResult(@Nullable Skill skill, List<String> warnings) {
    private static final Set<String> NO = Set.of("false", "no", "off", "0", "optional", "none");

    static SkillReadResult read(Path folder) {
        Path file = folder.resolve(Skill.FILE);
        try {
            return TextFiles.decoded(file)
                    .map(text -> parse(folder.getFileName().toString(), text.content(), file.toString(), folder)
                            .and(text.doubt().map(doubt -> doubt.in(file.toString()))))
                    .orElseGet(() -> new SkillReadResult(null, List.of()));
        } catch (BadInput | UncheckedIOException e) {
            return new SkillReadResult(null, List.of(Failures.describe(e)));
        }
    }

    private SkillReadResult and(Optional<String> warning) {
        return new SkillReadResult(
                skill, Stream.concat(warnings.stream(), warning.stream()).toList());
    }

    static SkillReadResult parse(String name, String text, String fileName, @Nullable Path folder) {
        if (text.isBlank()) {
            return new SkillReadResult(null, List.of(fileName + ": is empty, so the skill is left out."));
        }
        Frontmatter front = Frontmatter.read(text);
        Frontmatter.Problem problem = front.problem().orElse(null);
        if (problem != null) {
            // Without its keys, a skill that is meant to be read-only would be free to write.
            return new SkillReadResult(
                    null,
                    List.of(fileName + ":" + problem.line() + ": the skill is left out, because " + problem.text()));
        }
        List<String> warnings = new ArrayList<>();
        BiConsumer<String, String> warn =
                (key, message) -> warnings.add(fileName + ":" + front.line(key) + ": " + message);
        Optional<String> schedule = front.get("schedule");
        Optional<Trigger> trigger = schedule.filter(unused -> folder != null)
                .flatMap(typed -> TriggerParser.trigger(typed, message -> warn.accept("schedule", message)));
        Skill skill = new Skill(
                name,
                front.prose("description").orElse(""),
                schedule.orElse(null),
                trigger.orElse(null),
                front.get("provider").orElse(null),
                front.get("model").orElse(null),
                front.prose("run").orElse(null),
                flag(front, "read-only", "true", warn),
                flag(front, "verdict", "required", warn),
                Lines.withNewline(front.body(), "\n").strip(),
                folder);
        return new SkillReadResult(skill, List.copyOf(warnings));
    }

    private static boolean flag(Frontmatter front, String key, String on, BiConsumer<String, String> warn) {
        String value = front.get(key).orElse("no").toLowerCase(Locale.ROOT);
        boolean set = value.equals(on) || front.isTrue(key);
        if (!set && !NO.contains(value)) {
            warn.accept(
                    key, "'" + key + ": " + value + "' has no effect. Write '" + key + ": " + on + "', or remove it.");
        }
        return set;
    }
}
