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
public record Span(String text, Set<Style> styles, String link) {
    public enum Style {
        CODE,
        BOLD,
        ITALIC,
        STRUCK
    }

    public static Span plain(String text) {
        return new Span(text, Set.of(), "");
    }

    public static String text(List<Span> spans) {
        return spans.stream().map(Span::text).collect(joining());
    }

    /** The spans without empty ones, and with neighbours of one style joined. */
    public static List<Span> joined(List<Span> spans) {
        List<Span> joined = new ArrayList<>();
        StringBuilder run = new StringBuilder();
        List<Span> filled = spans.stream().filter(span -> !span.text.isEmpty()).toList();
        for (int i = 0; i < filled.size(); i++) {
            Span span = filled.get(i);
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

    public Span saying(String other) {
        return new Span(other, styles, link);
    }

    public Span with(Style style) {
        Set<Style> more = EnumSet.of(style);
        more.addAll(styles);
        return new Span(text, more, link);
    }

    /** Only web and mail addresses become links: a board can't resolve a relative one, and must not run a script. */
    public Span linkedTo(String address) {
        return address.length() <= 2_000 && address.matches("(?i)(https?://|mailto:)[^\\s<>]+")
                ? new Span(text, styles, address)
                : this;
    }
}
