package dev.noodle.brain.todos;

import dev.noodle.markdown.Markdown;
import java.util.Map;
import java.util.TreeMap;

/** Names the section at an offset: the {@code ##} heading above, else any heading but the document's one title. */
final class BacklogSections {
    private final TreeMap<Integer, String> names = new TreeMap<>(Map.of(0, ""));

    BacklogSections(Markdown markdown) {
        boolean oneTitle = markdown.headings().stream()
                        .filter(heading -> heading.level() == 1)
                        .count()
                == 1;
        int sectionEnd = 0;
        for (Markdown.Heading heading : markdown.headings()) {
            if (heading.start() >= sectionEnd) {
                names.put(heading.start(), heading.level() == 1 && oneTitle ? "" : heading.text());
                sectionEnd = heading.level() == 2 ? heading.sectionEnd() : 0;
            }
        }
    }

    String at(int offset) {
        return names.floorEntry(offset).getValue();
    }
}
