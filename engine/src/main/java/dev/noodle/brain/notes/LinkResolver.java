package dev.noodle.brain.notes;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.markdown.Markdown;
import java.net.URLDecoder;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds the file that a link means, as Obsidian does. */
public final class LinkResolver {
    private static final Pattern URL = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*+:|//");

    private final Map<String, List<String>> byName = new HashMap<>();

    /** Takes every file's path from the brain folder, attachments included. */
    public LinkResolver(Collection<String> paths) {
        for (String path : paths) {
            byName.computeIfAbsent(fold(NotePaths.fileName(path)), name -> new ArrayList<>())
                    .add(path);
        }
    }

    /** The file that a wikilink's target means in the note at {@code from}. An alias or a heading may follow it. */
    public Optional<String> resolve(String target, String from) {
        String path = target.split("[#|]", 2)[0].strip();
        return path.isEmpty() ? Optional.of(from) : noteOrFile(path, from);
    }

    /** A Markdown link is first tried from its note's folder. One that leads to the web means no file. */
    public Optional<String> resolve(Markdown.Link link, String from) {
        return path(link)
                .flatMap(path -> link.wiki()
                        ? noteOrFile(path, from)
                        : noteOrFile((path.startsWith("/") ? "" : "./") + path, from)
                                .or(() -> noteOrFile(path, from)));
    }

    /** The path that a link names, unless it is a URL or stays within its note. */
    public static Optional<String> path(Markdown.Link link) {
        String target = link.target();
        if (target.isEmpty() || (!link.wiki() && URL.matcher(target).lookingAt())) {
            return Optional.empty();
        }
        try {
            return Optional.of(link.wiki() ? target : URLDecoder.decode(target.replace("+", "%2B"), UTF_8));
        } catch (IllegalArgumentException e) {
            return Optional.of(target); // Its percent sign is just that.
        }
    }

    private Optional<String> noteOrFile(String path, String from) {
        return find(path + ".md", from).or(() -> find(path, from));
    }

    private Optional<String> find(String path, String from) {
        String folder = NotePaths.folder(from);
        boolean relative = path.startsWith("./") || path.startsWith("../");
        String full = NotePaths.join(relative ? folder : "", path);
        String wanted = fold(full);
        boolean anchored = relative || path.startsWith("/");
        return byName.getOrDefault(NotePaths.fileName(wanted), List.of()).stream()
                .filter(file ->
                        fold(file).equals(wanted) || (!anchored && fold(file).endsWith("/" + wanted)))
                .min(Comparator.comparing((String file) -> !file.equals(full))
                        .thenComparing(file -> !fold(file).equals(wanted))
                        .thenComparing(file -> !file.startsWith(folder + "/"))
                        .thenComparingInt(String::length)
                        .thenComparing(Comparator.naturalOrder()));
    }

    /** The form in which names are compared: neither case nor the way that accents are encoded counts. */
    public static String fold(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }
}
