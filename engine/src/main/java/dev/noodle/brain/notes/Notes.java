package dev.noodle.brain.notes;

import dev.noodle.files.BadInput;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Markdown;
import dev.noodle.markdown.Wikilinks;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The notes of a brain and the links between them. Paths are from the brain folder; a note is read when first needed. */
public final class Notes {
    private record Note(String title, List<Markdown.Link> links) {}

    private final Path brainDir;
    private final List<String> paths;
    private final LinkResolver resolver;
    private final Map<String, Note> read = new ConcurrentHashMap<>();
    private final Map<String, LintFinding> unreadable = new ConcurrentHashMap<>();
    private final List<String> warnings = new ArrayList<>();

    private Notes(Path brainDir, Path project) {
        this.brainDir = brainDir;
        Set<String> files =
                NoteFiles.under(brainDir, brainDir, project, warnings::add).keySet();
        paths = files.stream().filter(NotePaths::isMarkdown).toList();
        resolver = new LinkResolver(files);
    }

    public static Notes read(Path brainDir) {
        return read(brainDir, NoteFiles.projectOf(brainDir));
    }

    /** The same, for a caller that knows the project's folder, out of which no symlink is followed. */
    public static Notes read(Path brainDir, Path project) {
        return new Notes(brainDir, project);
    }

    /** The Markdown files, sorted. */
    public List<String> paths() {
        return paths;
    }

    /** What was passed over while the files were listed. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** The note or attachment that a wikilink's target means in the note at {@code from}. */
    public Optional<String> resolve(String target, String from) {
        return resolver.resolve(target, from);
    }

    public Optional<String> resolve(Markdown.Link link, String from) {
        return resolver.resolve(link, from);
    }

    public String title(String path) {
        return note(path).title();
    }

    /** The title in a note's frontmatter, else its first top-level heading. */
    public static Optional<String> title(Markdown note) {
        return Frontmatter.read(note.text())
                .get("title")
                .or(() -> note.headings().stream()
                        .filter(heading -> heading.level() == 1)
                        .map(Markdown.Heading::text)
                        .findFirst())
                .filter(title -> !title.isBlank());
    }

    public List<Markdown.Link> links(String path) {
        return note(path).links();
    }

    /** A note's links, with the wikilinks in its frontmatter, which Obsidian counts too. */
    public static List<Markdown.Link> links(Markdown note) {
        String frontmatter =
                note.text().substring(0, Frontmatter.read(note.text()).bodyOffset());
        // Without quotes, double brackets there are a list in a list.
        Stream<Markdown.Link> quoted = Wikilinks.find(frontmatter).stream()
                .filter(link -> "\"'".indexOf(frontmatter.charAt(link.start() - 1)) >= 0);
        return Stream.concat(quoted, note.links().stream()).toList();
    }

    /** The other notes that link to this file. */
    public List<String> backlinks(String path) {
        return paths.stream()
                .filter(from -> !from.equals(path))
                .filter(from -> links(from).stream()
                        .anyMatch(link -> resolve(link, from).equals(Optional.of(path))))
                .toList();
    }

    /** The finding for a link that leads to no file. */
    public static LintFinding broken(String path, Markdown.Link link) {
        String shown = link.wiki() ? "[[" + link.target() + "]]" : link.target();
        return LintFinding.error(
                path, link.line(), "the link " + shown + " leads to no note. Correct it, or write the note.");
    }

    /** Why the note counts as one without links, if it could not be read. */
    Optional<LintFinding> problem(String path) {
        note(path);
        return Optional.ofNullable(unreadable.get(path));
    }

    private Note note(String path) {
        String name = NotePaths.name(path);
        if (Collections.binarySearch(paths, path) < 0) {
            return new Note(name, List.of());
        }
        return read.computeIfAbsent(path, key -> {
            try {
                Markdown note =
                        Markdown.parse(TextFiles.read(brainDir.resolve(path)).orElse(""), path);
                return new Note(title(note).orElse(name), links(note));
            } catch (BadInput | UncheckedIOException e) {
                unreadable.put(path, LintFinding.unreadable(path, e));
                return new Note(name, List.of());
            }
        });
    }
}
