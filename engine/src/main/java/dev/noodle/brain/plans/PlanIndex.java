package dev.noodle.brain.plans;

import dev.noodle.brain.notes.IndexNotes;
import dev.noodle.brain.notes.LinkResolver;
import dev.noodle.markdown.Markdown;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Keeps {@code plans/index.md}, a checklist of the plans, true. */
public final class PlanIndex {
    public static final String PATH = "plans/index.md";

    private PlanIndex() {}

    /** The index with an open line for the plan, unless it links it already. A missing index is an empty text. */
    public static String add(String index, Plan plan) {
        Markdown markdown = Markdown.parse(index, PATH);
        LinkResolver own = new LinkResolver(List.of(plan.path()));
        boolean listed = markdown.links().stream()
                .anyMatch(link ->
                        own.resolve(link, PATH).isPresent() || link.target().equals(Plan.FOLDER + "/" + plan.name()));
        return listed
                ? index
                : IndexNotes.append(markdown, "Plans", List.of("- [ ] " + IndexNotes.link(plan.path(), PATH)));
    }

    /** The index with the archived plan's line ticked, or added if it has none. */
    static String tick(String index, String archived, Predicate<Markdown.Link> isThePlan) {
        Markdown markdown = Markdown.parse(index, PATH);
        if (markdown.links().stream().noneMatch(isThePlan)) {
            return IndexNotes.append(markdown, "Plans", List.of("- [x] " + IndexNotes.link(archived, PATH)));
        }
        StringBuilder ticked = new StringBuilder(index);
        for (Markdown.Item item : markdown.items()) {
            Optional<Markdown.Link> first = markdown.links().stream()
                    .filter(link -> link.line() == item.line())
                    .findFirst();
            if (item.text().startsWith("[ ]") && first.filter(isThePlan).isPresent()) {
                ticked.setCharAt(index.indexOf("[ ]", item.start()) + 1, 'x');
            }
        }
        return ticked.toString();
    }
}
