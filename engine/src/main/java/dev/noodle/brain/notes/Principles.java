package dev.noodle.brain.notes;

import dev.noodle.files.BadInput;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Markdown;
import dev.noodle.markdown.Wikilinks;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The rules that a project wants kept: {@code principles.md}, and the notes in {@code principles/}.
 *
 * @param text all of them for a prompt, cut at {@link #MAX_CHARS} with a line that says what is left out
 * @param names what a plan cites them by: the notes' names, and the headings or list items of {@code principles.md}
 */
public record Principles(String text, List<String> names) {
    static final int MAX_CHARS = 24_000;

    private static final String FILE = "principles.md";
    private static final String FOLDER = "principles";
    private static final Pattern BOLD = Pattern.compile("\\*\\*([^*]++)\\*\\*");

    public static Principles read(Path brainDir) {
        Path project = NoteFiles.projectOf(brainDir);
        List<String> paths = Stream.of(FILE, FOLDER)
                .flatMap(start ->
                        NoteFiles.under(brainDir.resolve(start), brainDir, project, ignored -> {}).keySet().stream())
                .filter(NotePaths::isMarkdown)
                .toList();
        StringBuilder all = new StringBuilder();
        List<String> names = new ArrayList<>();
        for (String path : paths) {
            try {
                String text = TextFiles.read(brainDir.resolve(path)).orElse("");
                if (path.equals(FILE)) {
                    names.addAll(listed(Markdown.parse(text, path)));
                } else if (!NotePaths.fileName(path).matches("(?i)(?:index|readme)\\.md")) {
                    names.add(NotePaths.name(path));
                }
                if (all.length() <= MAX_CHARS) {
                    all.append(Frontmatter.read(text).body().strip()).append("\n\n");
                }
            } catch (BadInput | UncheckedIOException e) {
                all.append("(").append(path).append(" could not be read.)\n\n");
            }
        }
        return new Principles(
                bounded(all.toString().strip()), names.stream().distinct().toList());
    }

    private static String bounded(String text) {
        if (text.length() <= MAX_CHARS) {
            return text;
        }
        String notice = "\n\n(Cut short here. The rest is in the brain's principles.md and principles/.)";
        int room = MAX_CHARS - notice.length();
        int line = text.lastIndexOf('\n', room);
        return text.substring(0, line > room / 2 ? line : text.offsetByCodePoints(room, -1)) + notice;
    }

    /** Headings that only group bold items, or links to the folder's notes, are no principles themselves. */
    private static List<String> listed(Markdown file) {
        List<String> items = file.items().stream()
                .filter(item -> item.depth() == 0)
                .map(Markdown.Item::text)
                .toList();
        if (!items.isEmpty() && items.stream().allMatch(item -> item.startsWith("[["))) {
            return items.stream()
                    .flatMap(item -> Wikilinks.find(item).stream().limit(1))
                    .map(link -> NotePaths.name(link.target()))
                    .toList();
        }
        List<String> headings = file.headings().stream()
                .filter(heading -> heading.level() > 1 && !heading.text().equalsIgnoreCase("principles"))
                .map(Markdown.Heading::text)
                .toList();
        boolean bold = !items.isEmpty()
                && items.stream().allMatch(item -> BOLD.matcher(item).lookingAt());
        return (bold || headings.isEmpty() ? items : headings)
                .stream().map(Principles::name).filter(name -> !name.isEmpty()).toList();
    }

    /** The bold words that open it, else its first sentence. */
    private static String name(String text) {
        Matcher bold = BOLD.matcher(text);
        return (bold.lookingAt() ? bold.group(1) : text)
                .replaceFirst("^\\d++[.)]\\h++", "")
                .split("[.:;](?: |$)| \\p{Pd} ", 2)[0]
                .strip();
    }
}
