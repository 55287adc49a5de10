package dev.noodle.brain.notes;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Lines;
import dev.noodle.markdown.Markdown;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.lucene.analysis.en.EnglishAnalyzer;

/** Finds the notes, plans and past handoffs that have any word of a query. Nothing is kept between searches. */
public final class BrainSearch {
    private static final int EXCERPT = 240;
    private static final int LEAD = 40;
    private static final Pattern TITLE = Pattern.compile("(?m)^(?:# |title:)(.*+)");

    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{M}\\p{N}]++");

    /** A file by its path from the project's root. The excerpt is one line of its source. */
    public record Hit(String path, String title, String excerpt) {}

    private record Match(String stem, int at) {}

    private BrainSearch() {}

    /** The best first. The query is only words: no character in it has a meaning. Unreadable files are passed over. */
    public static List<Hit> find(Project project, Config config, String query, int limit) {
        try (WordStems words = new WordStems()) {
            Set<String> stems = stems(words, query);
            if (stems.isEmpty() || limit <= 0) {
                return List.of();
            }
            try (SearchIndex index = new SearchIndex(words, stems)) {
                for (String path : paths(project, config)) {
                    String text = read(project, path);
                    Matcher title = TITLE.matcher(text);
                    if (!text.isBlank()) {
                        index.add(path, name(path) + (title.find() ? " " + title.group(1) : ""), text);
                    }
                }
                return index.best(limit).stream()
                        .map(path -> hit(path, read(project, path), words, stems))
                        .toList();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * The stretch of a plain text that has the most of the query's words. It comes in pieces, of which every second
     * is such a word.
     */
    public static List<String> marked(String text, String query) {
        try (WordStems words = new WordStems()) {
            Set<String> stems = stems(words, query);
            String excerpt = excerpt(text, words, stems);
            List<String> pieces = new ArrayList<>();
            Matcher word = WORD.matcher(excerpt);
            int[] end = {0};
            words.each(excerpt, (stem, at) -> {
                if (stems.contains(stem) && at >= end[0] && word.find(at)) {
                    pieces.add(excerpt.substring(end[0], word.start()));
                    pieces.add(word.group());
                    end[0] = word.end();
                }
            });
            pieces.add(excerpt.substring(end[0]));
            return pieces;
        }
    }

    /** Words such as "the" count only in a query that has no others. */
    private static Set<String> stems(WordStems words, String query) {
        Set<String> all = new HashSet<>();
        words.each(query, (stem, at) -> all.add(stem));
        Set<String> telling = new HashSet<>(all);
        for (Object common : EnglishAnalyzer.ENGLISH_STOP_WORDS_SET) {
            words.each(new String((char[]) common), (stem, at) -> telling.remove(stem));
        }
        return telling.isEmpty() ? all : telling;
    }

    /** The backlog and the changelog are left out: they would match every todo with its own words. */
    private static List<String> paths(Project project, Config config) {
        Path root = project.root();
        Set<String> lists = Set.of(
                NotePaths.join("", config.brain().todos()),
                NotePaths.join(config.brain().dir(), "changelog.md"));
        Stream<Path> handoffs =
                Folders.list(root.resolve(Project.PROTOCOLS)).stream().map(order -> order.resolve("handoff.md"));
        return Stream.concat(Stream.of(project.brain(config)), handoffs)
                .flatMap(start -> NoteFiles.under(start, root, root, ignored -> {}).keySet().stream())
                .filter(path -> NotePaths.isMarkdown(path) && !lists.contains(path))
                .toList();
    }

    private static String read(Project project, String path) {
        try {
            return TextFiles.read(project.root().resolve(path)).orElse("");
        } catch (BadInput | UncheckedIOException e) {
            return "";
        }
    }

    /** An overview or a handoff goes by its folder. */
    private static String name(String path) {
        String name = NotePaths.name(path);
        return name.equals("overview") || name.equals("handoff") ? NotePaths.fileName(NotePaths.folder(path)) : name;
    }

    private static Hit hit(String path, String text, WordStems words, Set<String> stems) {
        String title;
        try {
            title = Notes.title(Markdown.parseBlocks(text, path)).orElse(name(path));
        } catch (BadInput e) {
            title = name(path);
        }
        String body = Frontmatter.read(text).body().strip();
        String below = body.startsWith("# ") ? body.substring(Lines.afterLine(body, 0)) : body;
        return new Hit(
                path,
                title,
                excerpt(
                        (below.isBlank() ? body : below)
                                .replaceAll("[\\s\\p{Cc}]++", " ")
                                .strip(),
                        words,
                        stems));
    }

    /** The first stretch that has the most of the query's words. */
    private static String excerpt(String text, WordStems words, Set<String> stems) {
        Deque<Match> window = new ArrayDeque<>();
        int[] best = {0, 0};
        words.each(text, (stem, at) -> {
            if (stems.contains(stem)) {
                window.removeIf(match -> match.stem().equals(stem) || at - match.at() > EXCERPT - 2 * LEAD);
                window.add(new Match(stem, at));
                if (window.size() > best[0]) {
                    best[0] = window.size();
                    best[1] = window.getFirst().at();
                }
            }
        });
        int start = best[1] <= LEAD || text.length() <= EXCERPT ? 0 : Math.min(best[1], wordEnd(text, best[1] - LEAD));
        int end = wordEnd(text, start + EXCERPT);
        return (start > 0 ? "\u2026" : "") + text.substring(start, end).strip() + (end < text.length() ? "\u2026" : "");
    }

    /** The next space if one is near, else a place that splits no character. */
    private static int wordEnd(String text, int from) {
        if (from >= text.length()) {
            return text.length();
        }
        int space = text.indexOf(' ', from);
        return space >= 0 && space - from < LEAD / 2
                ? space
                : Character.isLowSurrogate(text.charAt(from)) ? from + 1 : from;
    }
}
