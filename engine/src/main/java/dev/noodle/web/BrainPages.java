package dev.noodle.web;

import dev.noodle.brain.notes.BrainSearch;
import dev.noodle.brain.notes.NotePaths;
import dev.noodle.brain.notes.Notes;
import dev.noodle.brain.plans.Plan;
import dev.noodle.config.Project;
import dev.noodle.files.Hashes;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Frontmatter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The notes: their list, the search, and each with its backlinks. Only what {@link Notes} lists can be asked for. */
record BrainPages(PageData data, Templates pages, Request request) {
    private static final int HITS = 30;
    /** In a larger brain the list goes by file names, since a title costs a parse. */
    private static final int MAX_TITLED = 300;

    /** Every second piece of the excerpt is a word that was searched for. */
    record Entry(String link, String title, String path, List<String> excerpt) {}

    /** With a query, the hits are under the one key. */
    record Index(String pin, String folder, String query, Map<String, List<Entry>> groups, List<String> warnings) {}

    /** {@code plan} is the name of the plan that it is part of, or empty. */
    record NoteModel(
            String pin,
            String title,
            String path,
            String plan,
            Map<String, String> fields,
            SafeHtml body,
            List<Entry> backlinks) {}

    Response answer() {
        Notes notes = data.notes();
        String path = request.rest();
        if (path.isEmpty()) {
            String pin = Hashes.sha256(String.join("\n", notes.paths()));
            return pages.pinned(request, pin, "brain", "Brain", "brain", () -> index(pin, notes));
        }
        if (!notes.paths().contains(path) && !notes.resolve(path, "").equals(Optional.of(path))) {
            throw new PageNotFound("There is no note " + path + ".");
        }
        Path file = data.brain().resolve(path);
        if (!NotePaths.isMarkdown(path)) {
            return Response.of(
                    200, SafeHtml.pictureType(path).orElse("application/octet-stream"), out -> Files.copy(file, out));
        }
        String text = TextFiles.read(file).orElse("");
        String pin = Hashes.sha256(text);
        return pages.pinned(request, pin, "note", notes.title(path), "brain", () -> note(pin, notes, path, text));
    }

    private static NoteModel note(String pin, Notes notes, String path, String text) {
        Frontmatter front = Frontmatter.read(text);
        Map<String, String> fields = new LinkedHashMap<>();
        front.keys().forEach(key -> fields.put(key, front.raw(key).orElse("").strip()));
        return new NoteModel(
                pin,
                notes.title(path),
                path,
                Plan.nameOf(path).orElse(""),
                fields,
                SafeHtml.of(text, link -> notes.resolve(link, path)),
                notes.backlinks(path).stream()
                        .map(from -> new Entry(PageLinks.note(from), notes.title(from), from, List.of()))
                        .toList());
    }

    private Index index(String pin, Notes notes) {
        String query = request.query("q").strip();
        Map<String, List<Entry>> groups = new TreeMap<>();
        if (query.isEmpty()) {
            for (String path : notes.paths()) {
                String title = notes.paths().size() <= MAX_TITLED ? notes.title(path) : NotePaths.name(path);
                groups.computeIfAbsent(path.substring(0, path.indexOf('/') + 1), folder -> new ArrayList<>())
                        .add(new Entry(PageLinks.note(path), title, path, List.of()));
            }
        } else {
            groups.put(
                    "",
                    BrainSearch.find(data.project(), data.config(), query, HITS).stream()
                            .map(hit -> new Entry(link(hit.path()), hit.title(), hit.path(), excerpt(hit, query)))
                            .toList());
        }
        return new Index(pin, data.config().brain().dir(), query, groups, notes.warnings());
    }

    private List<String> excerpt(BrainSearch.Hit hit, String query) {
        String text = SafeHtml.of(
                        TextFiles.read(data.project().root().resolve(hit.path()))
                                .orElse(""),
                        SafeHtml.Targets.NONE)
                .text();
        return BrainSearch.marked(
                text.startsWith(hit.title() + " ") ? text.substring(hit.title().length() + 1) : text, query);
    }

    private String link(String pathFromProject) {
        return pathFromProject.startsWith(Project.PROTOCOLS + "/")
                ? PageLinks.order(NotePaths.fileName(NotePaths.folder(pathFromProject))) + "?tab=protocol"
                : PageLinks.note(
                        NotePaths.from(data.brain(), data.project().root().resolve(pathFromProject)));
    }
}
