package dev.noodle.brain.notes;

import dev.noodle.files.Text;
import dev.noodle.markdown.Lines;
import dev.noodle.markdown.Markdown;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/** Adds lines to a note that lists other notes. */
public final class Indexes {
    private Indexes() {}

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
        String text = index.text();
        StringBuilder added = new StringBuilder();
        if (text.isBlank()) {
            added.append("# ").append(title).append("\n\n");
        } else {
            int last = index.lines().count();
            boolean joins = index.lines().text(last).isBlank()
                    || index.items().stream().anyMatch(item -> !item.quoted() && index.lineOf(item.end()) == last);
            added.append(index.lines().end(last) == text.length() ? "\n" : "");
            index.unclosed().ifPresent(open -> added.append(open.closer()).append('\n'));
            added.append(joins ? "" : "\n");
        }
        items.forEach(item -> added.append(item).append('\n'));
        return (text.isBlank() ? "" : text) + Lines.withNewline(added.toString(), Text.newline(text));
    }
}
