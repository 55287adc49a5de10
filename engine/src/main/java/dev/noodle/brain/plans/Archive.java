package dev.noodle.brain.plans;

import dev.noodle.brain.notes.Changes;
import dev.noodle.brain.notes.Indexes;
import dev.noodle.brain.notes.NotePaths;
import dev.noodle.brain.notes.Notes;
import dev.noodle.brain.notes.Resolver;
import dev.noodle.files.BadInput;
import dev.noodle.files.Text;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Markdown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Moves a finished plan to {@code archive/plans/}. */
public final class Archive {
    public static final String FOLDER = "archive/plans";

    private final String name;
    private final String newName;
    private final Map<String, String> moves = new TreeMap<>();
    private final Resolver before;
    private final Resolver after;

    private Archive(String name, Set<String> own, Set<String> others) {
        this.name = name;
        newName = freeName(name, others);
        own.forEach(path ->
                moves.put(path, FOLDER + "/" + newName + path.substring((Plan.FOLDER + "/" + name).length())));
        before = new Resolver(Stream.concat(own.stream(), others.stream()).toList());
        after = new Resolver(
                Stream.concat(moves.values().stream(), others.stream()).toList());
    }

    /**
     * The changes that archive a plan.
     *
     * @param planFiles all of its files, attachments and marker included
     * @param others the brain's other Markdown files, those under {@code archive/} included; a backlog outside the
     *     brain is among them as, say, {@code ../todos.md}
     */
    public static Changes of(String name, Map<String, byte[]> planFiles, Map<String, byte[]> others) {
        Map<String, byte[]> own = new TreeMap<>(planFiles);
        own.keySet().removeIf(path -> !Plan.nameOf(path).equals(Optional.of(name)));
        Map<String, byte[]> rest = new TreeMap<>(others);
        rest.keySet().removeAll(own.keySet());
        String main = Plan.parse(name, own).path();
        if (!own.containsKey(main)) {
            throw new BadInput("The plan " + name + " can't be archived: " + main + " is missing.");
        }
        return new Archive(name, own.keySet(), rest.keySet()).changes(main, own, rest);
    }

    private static String freeName(String name, Set<String> others) {
        Set<String> taken = others.stream()
                .filter(path -> path.startsWith(FOLDER + "/"))
                .flatMap(path -> Plan.nameOf(Plan.FOLDER + path.substring(FOLDER.length())).stream())
                .map(Resolver::fold)
                .collect(Collectors.toSet());
        return IntStream.iterate(1, n -> n + 1)
                .mapToObj(n -> n == 1 ? name : name + "-" + n)
                .filter(free -> !taken.contains(Resolver.fold(free)))
                .findFirst()
                .orElseThrow();
    }

    private Changes changes(String main, Map<String, byte[]> own, Map<String, byte[]> rest) {
        Map<String, byte[]> written = new TreeMap<>();
        own.forEach((path, bytes) -> written.put(moved(path), edit(path, bytes, text -> {
            String relinked = relink(text, path);
            return path.equals(main) ? Frontmatter.set(relinked, "status", "done") : relinked;
        })));
        // Encoding may spell the rest of the name in other ways, but not its longest run of letters and digits.
        String clue = Arrays.stream(Resolver.fold(name).split("[^a-z0-9-]", -1))
                .max(Comparator.comparingInt(String::length))
                .orElse("");
        rest.forEach((path, bytes) -> {
            byte[] edited = edit(path, bytes, text -> {
                String relinked = text.toLowerCase(Locale.ROOT).contains(clue) ? relink(text, path) : text;
                return path.equals(PlanIndex.PATH)
                        ? PlanIndex.tick(relinked, moved(main), this::leadsToArchived)
                        : relinked;
            });
            if (!Arrays.equals(bytes, edited)) {
                written.put(path, edited);
            }
        });
        return new Changes(written, new TreeSet<>(own.keySet()));
    }

    private boolean leadsToArchived(Markdown.Link link) {
        return link.target().equals(FOLDER + "/" + newName)
                || after.resolve(link, PlanIndex.PATH)
                        .filter(moves::containsValue)
                        .isPresent();
    }

    private String moved(String path) {
        return moves.getOrDefault(path, path);
    }

    /** A note that can't be read keeps its bytes: that must not keep finished work from landing. */
    private static byte[] edit(String path, byte[] bytes, UnaryOperator<String> change) {
        try {
            if (!NotePaths.isMarkdown(path)) {
                return bytes;
            }
            Text text = Text.decode(bytes, path);
            String changed = change.apply(text.content());
            return changed.equals(text.content()) ? bytes : text.with(changed).bytes();
        } catch (BadInput e) {
            return bytes;
        }
    }

    private String relink(String text, String path) {
        List<Markdown.Link> links = new ArrayList<>(Notes.links(Markdown.parse(text, path)));
        links.sort(Comparator.comparingInt(Markdown.Link::targetStart).reversed());
        StringBuilder relinked = new StringBuilder(text);
        for (Markdown.Link link : links) {
            Resolver.path(link)
                    .flatMap(target -> link.wiki() ? wikiTarget(target, path) : markdownTarget(link, target, path))
                    .ifPresent(target -> relinked.replace(link.targetStart(), link.targetEnd(), target));
        }
        return relinked.toString();
    }

    private Optional<String> wikiTarget(String target, String from) {
        Optional<String> meant = before.resolve(target, from);
        if (meant.isEmpty()) {
            // No file has the folder's name, but people link a plan that way.
            return Resolver.fold(NotePaths.join("", target)).equals(Resolver.fold(Plan.FOLDER + "/" + name))
                    ? Optional.of(FOLDER + "/" + newName)
                    : Optional.empty();
        }
        String now = moved(meant.get());
        boolean spellsOldPlace =
                moves.containsKey(meant.get()) && Resolver.fold(target).contains(Plan.FOLDER + "/");
        if (!spellsOldPlace && after.resolve(target, moved(from)).equals(Optional.of(now))) {
            return Optional.empty();
        }
        return Optional.of(NotePaths.isMarkdown(target) ? now : NotePaths.withoutMd(now));
    }

    /** Also keeps the moved files' own links true, to code outside the brain as well. */
    private Optional<String> markdownTarget(Markdown.Link link, String target, String from) {
        String written = NotePaths.join(NotePaths.folder(from), target);
        String meant = before.resolve(link, from)
                .orElseGet(() -> moves.keySet().stream()
                        // A backlog beside the brain reaches a plan through the brain's folder.
                        .filter(path -> from.startsWith("../") && written.endsWith("/" + path))
                        .findFirst()
                        .orElse(written));
        if (target.startsWith("/") || !(moves.containsKey(meant) || moves.containsKey(from))) {
            return Optional.empty();
        }
        String now = from.startsWith("../")
                ? target.substring(0, Math.max(0, target.length() - meant.length())) + moved(meant)
                : NotePaths.relative(NotePaths.folder(moved(from)), moved(meant));
        return NotePaths.join("", target).equals(now) ? Optional.empty() : Optional.of(Indexes.url(now));
    }
}
