package dev.noodle.markdown;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code [[target#anchor|alias]]} as Obsidian does, also with the pipe escaped for a table. */
public final class Wikilinks {
    private static final Pattern LINK = Pattern.compile(
            "\\[\\[[ \\t]*+([^\\[\\]|#\\r\\n]*+)(?:#([^\\[\\]|\\r\\n]*+))?(?:\\|([^\\[\\]\\r\\n]*+))?]]");

    private Wikilinks() {}

    /** Every wikilink in a scrap of text, whether or not it is in code. */
    public static List<Markdown.Link> find(String text) {
        return text.contains("[[") ? find(text, 0, Lines.of(text)) : List.of();
    }

    static List<Markdown.Link> find(String text, int from, Lines lines) {
        List<Markdown.Link> links = new ArrayList<>();
        Matcher link = LINK.matcher(text).region(from, text.length());
        while (link.find()) {
            String target = part(link.group(1));
            String anchor = part(link.group(2));
            if (!MarkdownEscapes.isEscaped(text, link.start()) && !(target + anchor).isEmpty()) {
                int line = lines.lineOf(link.start());
                links.add(new Markdown.Link(
                        true, target, anchor, part(link.group(3)), line, link.start(), link.end(), link.start(1)));
            }
        }
        return links;
    }

    private static String part(@Nullable String typed) {
        if (typed == null) {
            return "";
        }
        return (typed.endsWith("\\") ? typed.substring(0, typed.length() - 1) : typed).stripTrailing();
    }
}
