package dev.noodle.brain.notes;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.BacklogFile;
import dev.noodle.brain.todos.TodoEdits;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Markdown;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks the brain for broken wikilinks, repeated todo ids, a stale next-id, and notes that the index lacks. */
public final class BrainLint {
    private static final String INDEX = "index.md";

    /** What has a list of its own, or is one. */
    private static final Pattern UNLISTED = Pattern.compile("(?:plans|archive|bugs)/.*+|(?:index|changelog)\\.md");

    private final Path brainDir;
    private final Path todosFile;
    private final Config.Brain brain;
    private final Notes notes;

    private BrainLint(Project project, Config config) {
        brain = config.brain();
        brainDir = project.brain(config);
        todosFile = project.resolve(brain.todos());
        notes = Notes.read(brainDir, project.root());
    }

    /** The findings by place, with paths from the project's root. A brain without an index is asked for none. */
    public static List<LintFinding> check(Project project, Config config) {
        BrainLint lint = new BrainLint(project, config);
        return Stream.of(
                        lint.links(),
                        lint.todos(),
                        lint.missingFromIndex().stream().map(lint::unlisted).toList())
                .flatMap(List::stream)
                .distinct()
                .sorted(LintFinding.BY_PLACE)
                .toList();
    }

    /** Mends the next-id and the index, and gives the findings that this mended. {@link #check} gives the rest. */
    public static List<LintFinding> fix(Project project, Config config) {
        List<LintFinding> mended = new ArrayList<>();
        BrainLint lint = new BrainLint(project, config);
        lint.backlog(ignored -> {}).flatMap(lint::staleNextId).ifPresent(finding -> {
            BacklogFile.of(project, config).edit(TodoEdits::fixNextId);
            mended.add(finding);
        });
        List<String> missing = lint.missingFromIndex();
        if (!missing.isEmpty()) {
            List<String> items = missing.stream()
                    .map(path -> "- " + IndexNotes.link(path, INDEX))
                    .toList();
            TextFiles.edit(
                    lint.brainDir.resolve(INDEX),
                    text -> IndexNotes.append(Markdown.parse(text, INDEX), "Index", items));
            missing.forEach(path -> mended.add(lint.unlisted(path)));
        }
        return mended;
    }

    private List<LintFinding> links() {
        List<LintFinding> findings = new ArrayList<>();
        for (String path : notes.paths()) {
            notes.problem(path).ifPresent(findings::add);
            findings.addAll(broken(path, notes.links(path)));
        }
        return findings.stream().map(finding -> finding.under(brain.dir())).toList();
    }

    private List<LintFinding> broken(String path, List<Markdown.Link> links) {
        return links.stream()
                .filter(link ->
                        link.wiki() && notes.resolve(link.target(), path).isEmpty())
                .map(link -> Notes.broken(path, link))
                .toList();
    }

    private List<LintFinding> todos() {
        List<LintFinding> findings = new ArrayList<>();
        backlog(findings::add).ifPresent(backlog -> {
            backlog.repeatedIds()
                    .forEach(repeat -> findings.add(LintFinding.error(
                            brain.todos(),
                            repeat.line(),
                            "the id " + repeat.id() + " is also on line " + repeat.otherLine()
                                    + ". Give this todo the id " + backlog.nextId() + " or a higher one.")));
            staleNextId(backlog).ifPresent(findings::add);
            if (!todosFile.startsWith(brainDir)) {
                findings.addAll(broken(brain.todos(), Notes.links(Markdown.parse(backlog.text(), brain.todos()))));
            }
        });
        return findings;
    }

    private Optional<Backlog> backlog(Consumer<LintFinding> problems) {
        try {
            return TextFiles.read(todosFile).map(text -> Backlog.parse(text, brain.todos()));
        } catch (BadInput | UncheckedIOException e) {
            problems.accept(LintFinding.unreadable(brain.todos(), e));
            return Optional.empty();
        }
    }

    private Optional<LintFinding> staleNextId(Backlog backlog) {
        return backlog.staleNextId()
                .map(counter -> LintFinding.error(
                        brain.todos(),
                        counter.line(),
                        "next-id is " + counter.value() + ", but the next free id is " + backlog.nextId() + "."));
    }

    /** A folder's own index, {@code x/index.md} or {@code x.md}, lists for the main one if that links it. */
    private List<String> missingFromIndex() {
        if (!notes.paths().contains(INDEX) || notes.problem(INDEX).isPresent()) {
            return List.of();
        }
        Set<String> folders = notes.paths().stream().map(NotePaths::folder).collect(Collectors.toSet());
        Set<String> listed = new HashSet<>(Set.of(NotePaths.from(brainDir, todosFile)));
        Deque<String> indexes = new ArrayDeque<>(List.of(INDEX));
        while (!indexes.isEmpty()) {
            String index = indexes.pop();
            for (Markdown.Link link : notes.links(index)) {
                notes.resolve(link, index)
                        .filter(listed::add)
                        .filter(path -> path.endsWith("/" + INDEX) || folders.contains(NotePaths.withoutMd(path)))
                        .ifPresent(indexes::add);
            }
        }
        return notes.paths().stream()
                .filter(path ->
                        !listed.contains(path) && !UNLISTED.matcher(path).matches())
                .toList();
    }

    private LintFinding unlisted(String path) {
        return LintFinding.error(path, 1, "this note is missing from " + NotePaths.join(brain.dir(), INDEX) + ".")
                .under(brain.dir());
    }
}
