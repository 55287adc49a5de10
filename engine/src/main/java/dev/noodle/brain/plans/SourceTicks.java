package dev.noodle.brain.plans;

import dev.noodle.markdown.Lines;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.Collectors;

/**
 * Finds the tasks of a source that a plan has worked. The source may have changed since it was imported, so a task
 * counts only if all its words are in a phase that ran. Its number may have changed.
 */
public final class SourceTicks {
    /** A phase's lines as they are compared, without and with their tasks' numbers. */
    private record Quoted(Set<String> words, Set<String> numbered) {}

    private final TaskList list;
    private final List<Quoted> phases;

    SourceTicks(TaskList list, List<Phase> ran) {
        this.list = list;
        phases = ran.stream()
                .filter(phase -> !phase.done())
                .map(phase -> new Quoted(
                        phase.text().lines().map(SourceTicks::words).collect(Collectors.toSet()),
                        phase.text().lines().map(SourceTicks::afterBox).collect(Collectors.toSet())))
                .toList();
    }

    /** The source's text with a tick for each task that the plan's phases hold. No other character changes. */
    public static String tick(String source, String path, Plan plan) {
        SourceTicks ticks = new SourceTicks(new TaskList(source, path), plan.phases());
        List<SourceTask> worked = new ArrayList<>();
        ticks.list.groups().forEach(group -> worked.addAll(ticks.worked(group)));
        worked.sort(Comparator.comparingInt(SourceTask::box).reversed());
        StringBuilder ticked = new StringBuilder(source);
        worked.stream()
                .filter(task -> task.box() >= 0)
                .forEach(task -> ticked.replace(task.box(), source.indexOf(']', task.box()), "x"));
        return ticked.toString();
    }

    /** Whether all of a group that has no boxes to tick was worked. */
    boolean workedUnticked(TaskList.Group group) {
        return group.all().allMatch(task -> task.box() < 0)
                && phases.stream()
                        .anyMatch(phase ->
                                list.work(group).lines().map(SourceTicks::words).allMatch(phase.words()::contains));
    }

    private Set<SourceTask> worked(TaskList.Group group) {
        String head = words(Lines.at(list.work(group), 0));
        Set<SourceTask> worked = new HashSet<>();
        List<SourceTask> wanted = group.wanted().toList();
        for (int i = wanted.size() - 1; i >= 0; i--) {
            SourceTask task = wanted.get(i);
            String first = afterBox(list.line(task.line()));
            // "Run the tests" is in many groups, so it takes the group's heading or the task's number to tell which.
            boolean quoted = phases.stream()
                    .filter(phase -> phase.words().contains(head)
                            || (!task.id().isEmpty() && phase.numbered().contains(first)))
                    .anyMatch(phase -> list.ownLines(task)
                            .mapToObj(list::line)
                            .map(SourceTicks::words)
                            .allMatch(line -> line.isEmpty() || phase.words().contains(line)));
            if (quoted && task.parts().stream().filter(SourceTask::wanted).allMatch(worked::contains)) {
                worked.add(task);
            }
        }
        return worked;
    }

    private static String afterBox(String line) {
        String text = line.replaceAll("[\\s\\h]++", " ").strip().replaceFirst("^(?:[-+*]|\\d{1,9}[.)]|#{1,6}) ", "");
        Matcher box = SourceTask.BOX.matcher(text);
        return box.lookingAt() ? text.substring(box.end()) : text;
    }

    private static String words(String line) {
        String text = afterBox(line);
        Matcher id = SourceTask.ID.matcher(text);
        return (id.lookingAt()
                        ? text.substring(id.end())
                        : text.replaceFirst("(?i)^(?:phase|task) \\d[\\d.]*+(?=: )", ""))
                .replaceAll("[*_\\\\]", "");
    }
}
