package dev.noodle.brain.plans;

import dev.noodle.brain.notes.IndexNotes;
import dev.noodle.brain.notes.LinkResolver;
import dev.noodle.markdown.Markdown;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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

    /** The line of each plan that the index ticks or strikes out, and has no open line for. */
    static Map<String, Integer> ticked(String index, Collection<String> planFiles) {
        Markdown markdown = Markdown.parse(index, PATH);
        LinkResolver plans = new LinkResolver(planFiles);
        Map<Integer, Markdown.Link> links = new HashMap<>();
        markdown.links().forEach(link -> links.putIfAbsent(link.line(), link));
        Map<String, Integer> ticked = new HashMap<>();
        Set<String> open = new HashSet<>();
        for (Markdown.Item item : markdown.items()) {
            String text = StepLabel.withoutTick(item.text());
            boolean done = text.startsWith("~~")
                    || StatusMark.on(text, item.line())
                            .filter(mark -> mark.status() != PlanStatus.DRAFT)
                            .isPresent();
            Optional.ofNullable(links.get(item.line()))
                    .flatMap(LinkResolver::path)
                    .filter(path -> !item.quoted() && !path.contains(PlanArchive.FOLDER))
                    .map(path -> path.replaceFirst("^.*/(?=plans/)", "").replaceFirst("/$", ""))
                    .flatMap(path -> plans.resolve(path, PATH).or(() -> plans.resolve(path + "/overview", PATH)))
                    .filter(file -> file.matches("plans/[^/]++(?:/overview\\.md)?"))
                    .flatMap(Plan::nameOf)
                    .ifPresent(name -> {
                        if (done) {
                            ticked.putIfAbsent(name, item.line());
                        } else if (text.startsWith("[ ]")) {
                            open.add(name);
                        }
                    });
        }
        ticked.keySet().removeAll(open);
        return ticked;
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
