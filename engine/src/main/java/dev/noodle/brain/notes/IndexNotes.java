package dev.noodle.brain.notes;

import dev.noodle.markdown.Markdown;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/** Adds lines to a note that lists other notes. */
public final class IndexNotes {
    private IndexNotes() {}

    /** A link to a file, for the note at {@code from}: a wikilink, unless the name has what one can't hold. */
    public static String link(String path, String from) {
        if (path.chars().noneMatch(c -> "[]#|`<\r\n".indexOf(c) >= 0)) {
            return "[[" + NotePaths.withoutMd(path) + "]]";
        }
        return "[" + Markdown.inline(NotePaths.withoutMd(path)) + "]("
                + url(NotePaths.relative(NotePaths.folder(from), path)) + ")";
    }

    /** A path as the target of a Markdown link. */
    public static String url(String path) {
        return Pattern.compile("[\\s%#()<>\\[\\]|`\\\\]")
                .matcher(path)
                .replaceAll(found -> "%"
                        + HexFormat.of().withUpperCase().toHexDigits((byte)
                                found.group().charAt(0)));
    }

    /** The index with these list items at its end. An empty one gets the title first. */
    public static String append(Markdown index, String title, List<String> items) {
        String lines = String.join("\n", items) + "\n";
        if (index.text().isBlank()) {
            return "# " + title + "\n\n" + lines;
        }
        boolean endsInList = index.items().stream()
                .anyMatch(item -> !item.quoted()
                        && index.lineOf(item.end()) == index.lines().count());
        return endsInList ? NoteAppender.lines(index, lines) : NoteAppender.block(index, lines);
    }
}
