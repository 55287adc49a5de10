package dev.noodle.brain.notes;

import dev.noodle.markdown.Markdown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes links follow files that move. Only the targets of links change, and only where they must. */
public final class LinkRewriter {

    /** Of the targets that lead to no known file, these are meant from the note's folder. {@code a[i](x)} is not. */
    private static final Pattern FROM_FOLDER = Pattern.compile("(?is)\\.\\.?/.*+|.*\\.(?:png|jpe?g|gif|svg|webp|pdf)");

    private final String brain;
    private final Map<String, String> places;
    private final Map<String, String> folders;

    private final LinkResolver before;
    private final LinkResolver after;
    private final Set<String> clues;

    /**
     * Prepares the moves.
     *
     * @param brain the brain's folder, from the top of the repository
     * @param places the new path of each file that moves
     * @param staying the paths of the other files
     * @param folders the new path of each folder that moves; no note has such a name, but people link it all the same
     */
    public LinkRewriter(String brain, Map<String, String> places, Set<String> staying, Map<String, String> folders) {
        this.brain = brain;
        this.places = places;
        this.folders = folders;
        before = new LinkResolver(
                Stream.concat(places.keySet().stream(), staying.stream()).toList());
        after = new LinkResolver(
                Stream.concat(places.values().stream(), staying.stream()).toList());
        clues = Stream.concat(places.keySet().stream(), folders.keySet().stream())
                .map(LinkRewriter::clue)
                .collect(Collectors.toSet());
    }

    /** What any link to the file must hold, however the rest of its name is escaped. */
    private static String clue(String path) {
        return Arrays.stream(LinkResolver.fold(NotePaths.name(path)).split("[^a-z0-9-]", -1))
                .max(Comparator.comparingInt(String::length))
                .orElse("");
    }

    public String placeOf(String path) {
        return places.getOrDefault(path, path);
    }

    /** Whether a link, once it has followed, leads to something that moved. */
    public boolean leadsToMoved(Markdown.Link link, String from) {
        return folders.containsValue(link.target())
                || after.resolve(link, from).filter(places::containsValue).isPresent();
    }

    /** The file at its old path with its links mended. One that names nothing that moves is not parsed. */
    public byte[] relink(String path, byte[] bytes) {
        return !NotePaths.isMarkdown(path)
                ? bytes
                : BrainEdits.edit(path, bytes, text -> {
                    String lower = text.toLowerCase(Locale.ROOT);
                    return places.containsKey(path) || clues.stream().anyMatch(lower::contains)
                            ? relink(path, text)
                            : text;
                });
    }

    private String relink(String path, String text) {
        List<Markdown.Link> links = new ArrayList<>(Notes.links(Markdown.parse(text, path)));
        links.sort(Comparator.comparingInt(Markdown.Link::targetStart).reversed());
        StringBuilder relinked = new StringBuilder(text);
        for (Markdown.Link link : links) {
            LinkResolver.path(link)
                    .flatMap(
                            target -> link.wiki() ? wikiTarget(target, path, true) : markdownTarget(link, target, path))
                    .ifPresent(target -> relinked.replace(link.targetStart(), link.targetEnd(), target));
        }
        return relinked.toString();
    }

    private Optional<String> wikiTarget(String target, String from, boolean mayEnter) {
        Optional<String> meant = before.resolve(target, from);
        if (meant.isEmpty()) {
            String way = mayEnter ? wayIn(target) : "";
            return way.isEmpty()
                    ? Optional.ofNullable(folders.get(NotePaths.join("", target)))
                    : wikiTarget(target.substring(way.length()), from, false).map(way::concat);
        }
        String now = placeOf(meant.get());
        // Obsidian would still find plans/x at the end of archive/plans/x, until a new plan takes the name.
        boolean spellsOldPlace = places.containsKey(meant.get())
                && LinkResolver.fold(meant.get()).startsWith(LinkResolver.fold(target))
                && target.contains("/");
        if (!spellsOldPlace && after.resolve(target, placeOf(from)).equals(Optional.of(now))) {
            return Optional.empty();
        }
        return Optional.of(NotePaths.isMarkdown(target) ? now : NotePaths.withoutMd(now));
    }

    /** Also keeps a moved file's own links true, to code outside the brain as well. */
    private Optional<String> markdownTarget(Markdown.Link link, String target, String from) {
        if (target.startsWith("/")) {
            String way = "/" + wayIn(target.substring(1));
            return Optional.ofNullable(places.get(target.substring(way.length())))
                    .map(now -> IndexNotes.url(way + now));
        }
        Optional<String> found = from.startsWith("../") ? Optional.empty() : before.resolve(link, from);
        String meant = found.orElseGet(() -> NotePaths.relative(brain, NotePaths.join(folderOf(from), target)));
        if (!places.containsKey(meant)
                && (!places.containsKey(from)
                        || (found.isEmpty() && !FROM_FOLDER.matcher(target).matches()))) {
            return Optional.empty();
        }
        String now = NotePaths.relative(folderOf(placeOf(from)), NotePaths.join(brain, placeOf(meant)));
        return NotePaths.join("", target).equals(now)
                ? Optional.empty()
                : Optional.of(IndexNotes.url(now) + (target.endsWith("/") ? "/" : ""));
    }

    /** A note's folder from the top of the repository, so that a link may leave the brain and come back. */
    private String folderOf(String note) {
        return NotePaths.folder(NotePaths.join(brain, note));
    }

    /** The start of a target that leads into the brain from a folder above it, which may be the vault; else empty. */
    private String wayIn(String target) {
        String way = brain + "/";
        while (!target.startsWith(way)) {
            way = way.substring(way.indexOf('/') + 1);
        }
        return way;
    }
}
