package dev.noodle.evaluation;

import dev.noodle.brain.notes.IndexNotes;
import dev.noodle.brain.notes.NoteAppender;
import dev.noodle.brain.notes.NotePaths;
import dev.noodle.brain.todos.BacklogFile;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Markdown;
import dev.noodle.skills.Skill;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Puts a variant that won before a person: a report in the brain, and one todo on hold. */
final class VariantSuggestion {
    private final Project place;
    private final Config config;
    private final Skill skill;
    private final String path;

    /** {@code place} is the project, or the worktree of the session that evaluates. */
    VariantSuggestion(Project place, Config config, Skill skill) {
        this.place = place;
        this.config = config;
        this.skill = skill;
        path = "evaluations/" + skill.name().replaceAll("[^\\p{L}\\p{N}_-]", "-") + ".md";
    }

    /** Adds to the skill's report, so that an earlier one and what people wrote in it stay. Gives its path. */
    String report(List<Trial> trials, String judge, String diff) {
        Path brain = place.brain(config);
        String section = section(trials, judge, diff);
        TextFiles.edit(
                brain.resolve(path),
                text -> NoteAppender.block(
                        Markdown.parse(
                                text.isBlank()
                                        ? "# Evaluations of the skill " + Markdown.inline(skill.name()) + "\n"
                                        : text,
                                path),
                        section));
        TextFiles.edit(
                brain.resolve("index.md"),
                text -> text.isBlank() || text.contains(link())
                        ? text
                        : IndexNotes.append(Markdown.parse(text, "index.md"), "Index", List.of("- " + link())));
        return NotePaths.join(config.brain().dir(), path);
    }

    private String link() {
        return IndexNotes.link(path, "");
    }

    private static String section(List<Trial> trials, String judge, String diff) {
        StringBuilder text = new StringBuilder("## " + LocalDate.now(ZoneId.systemDefault()) + "\n\n"
                + Evaluation.tally(trials) + " The judge was " + Markdown.inline(judge)
                + ", and was not told which version was which."
                + " A model also wrote the cases and the variant. The skill itself is unchanged.\n\n"
                + "| Case | Kind | Original | Variant | Winner |\n|---|---|---|---|---|\n");
        for (int i = 0; i < trials.size(); i++) {
            Trial trial = trials.get(i);
            text.append(String.format(
                    Locale.ROOT,
                    "| %d | %s | %s | %s | %s |\n",
                    i + 1,
                    trial.tried().hard() ? "hard" : "realistic",
                    Objects.toString(trial.original(), "none"),
                    Objects.toString(trial.variant(), "none"),
                    trial.winner()));
        }
        text.append(
                        "\nEach score is the sum of specificity, actionability, scope and handling of doubt, from 1 to 5 each.\n\n")
                .append("### The change\n\n")
                .append(Markdown.fenced(diff));
        for (int i = 0; i < trials.size(); i++) {
            text.append("\n### Case ")
                    .append(i + 1)
                    .append("\n\n")
                    .append(Markdown.fenced(trials.get(i).tried().task()))
                    .append('\n')
                    .append(Markdown.inline(trials.get(i).remark()))
                    .append('\n');
        }
        return text.toString();
    }

    /** Says which todo asks for the change. While one is open, here or in the project, no other is added. */
    String todo(Project project) {
        return Stream.of(project, place)
                .flatMap(folder -> BacklogFile.of(folder, config).read().inWorkOrder().stream())
                .filter(todo -> todo.source().contains(link()))
                .findFirst()
                .map(todo -> "Todo " + todo.id() + " is open for it already.")
                .orElseGet(() -> "Todo "
                        + BacklogFile.of(place, config)
                                .add("Apply the latest variant of the skill " + Markdown.inline(skill.name()) + " from "
                                        + link() + " #" + Todo.HOLD)
                        + " is on hold for you to decide.");
    }
}
