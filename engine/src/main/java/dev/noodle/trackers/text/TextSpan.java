package dev.noodle.trackers.text;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * A run of text in one style.
 *
 * @param link empty for none
 */
public record TextSpan(String text, Set<Style> styles, String link) {
    public enum Style {
        CODE,
        BOLD,
        ITALIC,
        STRUCK
    }

    public static TextSpan plain(String text) {
        return new TextSpan(text, Set.of(), "");
    }

    public static String text(List<TextSpan> spans) {
        return spans.stream().map(TextSpan::text).collect(joining());
    }

    /** The spans without empty ones, and with neighbours of one style joined. */
    public static List<TextSpan> joined(List<TextSpan> spans) {
        List<TextSpan> joined = new ArrayList<>();
        StringBuilder run = new StringBuilder();
        List<TextSpan> filled =
                spans.stream().filter(span -> !span.text.isEmpty()).toList();
        for (int i = 0; i < filled.size(); i++) {
            TextSpan span = filled.get(i);
            run.append(span.text);
            if (i + 1 == filled.size() || !filled.get(i + 1).saying("").equals(span.saying(""))) {
                joined.add(span.saying(run.toString()));
                run.setLength(0);
            }
        }
        return List.copyOf(joined);
    }

    public boolean is(Style style) {
        return styles.contains(style);
    }

    public TextSpan saying(String other) {
        return new TextSpan(other, styles, link);
    }

    public TextSpan with(Style style) {
        Set<Style> more = EnumSet.of(style);
        more.addAll(styles);
        return new TextSpan(text, more, link);
    }

    /** Only web and mail addresses become links: a tracker can't resolve a relative one, and must not run a script. */
    public TextSpan linkedTo(String address) {
        return address.length() <= 2_000 && address.matches("(?i)(https?://|mailto:)[^\\s<>]+")
                ? new TextSpan(text, styles, address)
                : this;
    }
}
