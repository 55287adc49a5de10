package dev.noodle.checkout;

import dev.noodle.brain.notes.NotePaths;
import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import dev.noodle.files.TextFiles;
import dev.noodle.repo.ProjectRepo;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The subject of a commit of hand edits. Among squashed landings these are a third of the log, so there it says what
 * was edited, if that fits in a line.
 */
final class HandEditsSubject {
    private static final String PREFIX = "docs(brain): ";
    private static final String GENERAL = "save hand edits";
    /** Short, and with no name in it that git or a forge would act on. */
    private static final Pattern FITTING = Pattern.compile("[\\p{L}\\p{N} _./,;-]{1," + (72 - PREFIX.length()) + "}");

    private HandEditsSubject() {}

    /** {@code head} is empty before the first commit. */
    static String of(ProjectRepo repo, String head, List<String> paths) {
        if (head.isEmpty() || repo.config().git().land() != Config.Land.SQUASH) {
            return PREFIX + GENERAL;
        }
        Path top = repo.repository().place().top();
        String edits = paths.stream()
                .flatMap(path -> path.equals(repo.layout().todos())
                        ? ofBacklog(
                                repo.backlog(repo.repository().tree(head)),
                                repo.backlogs()
                                        .parse(
                                                TextFiles.read(top.resolve(path))
                                                        .orElse(""),
                                                repo.config().brain().todos()))
                        : Stream.of(ofNote(
                                NotePaths.relative(repo.layout().brain(), path), Files.exists(top.resolve(path)))))
                .collect(Collectors.joining("; "));
        return PREFIX + (FITTING.matcher(edits).matches() ? edits : GENERAL);
    }

    private static String ofNote(String pathFromBrain, boolean exists) {
        if (!exists) {
            return "remove " + pathFromBrain;
        }
        return Plan.isMarker(pathFromBrain)
                ? "approve the plan " + Plan.nameOf(pathFromBrain).orElseThrow()
                : "edit " + pathFromBrain;
    }

    private static Stream<String> ofBacklog(Backlog before, Backlog after) {
        return Stream.of(
                        todos("add", after, todo -> before.find(todo.id()).isEmpty()),
                        todos(
                                "edit",
                                after,
                                todo -> before.find(todo.id())
                                        .filter(old -> !old.source().equals(todo.source()))
                                        .isPresent()),
                        todos("remove", before, todo -> after.find(todo.id()).isEmpty()))
                .filter(words -> !words.isEmpty());
    }

    private static String todos(String verb, Backlog backlog, Predicate<Todo> which) {
        List<String> ids = backlog.todos().stream().filter(which).map(Todo::id).toList();
        return ids.isEmpty() ? "" : verb + (ids.size() == 1 ? " todo " : " todos ") + String.join(", ", ids);
    }
}
