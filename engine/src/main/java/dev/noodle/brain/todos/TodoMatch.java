package dev.noodle.brain.todos;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells which todo of a later backlog is which of an earlier one, when people reword and editors renumber. */
public final class TodoMatch {
    /** Beyond this many pairs of changed todos, the backlog was rewritten rather than edited. */
    private static final long MAX_COMPARISONS = 100_000;

    private static final double ALIKE = 0.5;

    private final List<Todo> before;
    private final List<Todo> now;
    private final Map<String, Todo> pairs = new HashMap<>();
    private final Set<String> taken = new HashSet<>();

    private TodoMatch(List<Todo> before, List<Todo> now) {
        this.before = before;
        this.now = now;
    }

    /**
     * The todo that an order was started for, or nothing if it is gone.
     *
     * @param id its id in {@code before}
     * @param text its {@link Todo#text()} when the order last looked
     */
    public static Optional<Todo> follow(String id, String text, Backlog before, Backlog now) {
        Optional<Todo> sameId = now.find(id);
        Todo known = before.find(id).filter(todo -> todo.text().equals(text)).orElse(null);
        if (known != null) {
            // Most often its title is still there, and then few other todos matter.
            boolean retitled =
                    now.todos().stream().noneMatch(todo -> todo.title().equals(known.title()));
            String usurper = sameId.map(Todo::title).orElse(known.title());
            Predicate<Todo> involved = todo -> retitled
                    || todo.title().equals(known.title())
                    || todo.title().equals(usurper);
            return Optional.ofNullable(pairs(
                            before.todos().stream().filter(involved).toList(),
                            now.todos().stream().filter(involved).toList())
                    .get(known.id()));
        }
        // After a restart, the backlog that the order saw is not at hand.
        return sameId.filter(todo -> todo.text().equals(text))
                .or(() -> withText(now, text).min(Comparator.comparing(Todo::done)))
                .or(() -> now.todos().stream()
                        .filter(todo -> !todo.dependsOn().isEmpty() && sameButForIds(text, todo.text()))
                        .min(Comparator.comparing(Todo::done)))
                .or(() -> sameId.filter(todo ->
                        withText(before, todo.text()).allMatch(old -> old.id().equals(todo.id()))));
    }

    /** Whether two {@link Todo#text()}s differ at most in the ids that they depend on, which renumbering changes. */
    public static boolean sameButForIds(String text, String other) {
        return text.equals(other) || withoutIds(text).equals(withoutIds(other));
    }

    /** One reference stands for a whole list, since a range may have been spelled out. */
    private static String withoutIds(String text) {
        TodoMarkdown item = new TodoMarkdown("- [ ] " + text);
        StringBuilder rest = new StringBuilder();
        int at = item.textStart() + 1;
        for (TodoTokens.Token reference : item.tokens(TodoTokens.Kind.DEPENDENCY)) {
            String between = item.source().substring(at, reference.start());
            rest.append(between.equals(", #") ? "" : between);
            at = reference.end();
        }
        return rest.append(item.source().substring(at)).toString();
    }

    private static Stream<Todo> withText(Backlog backlog, String text) {
        return backlog.todos().stream()
                .filter(todo -> text.startsWith(todo.title()) && todo.text().equals(text));
    }

    /** From each id of {@code before} that lives on to its todo in {@code now}. No todo is paired twice. */
    public static Map<String, Todo> pairs(List<Todo> before, List<Todo> now) {
        TodoMatch match = new TodoMatch(before, now);
        match.pairBy(Todo::text);
        match.pairBy(Todo::title);
        match.pairBy(todo -> todo.dependsOn().isEmpty() ? todo.text() : withoutIds(todo.text()));
        match.pairShifted();
        match.pairReworded();
        return match.pairs;
    }

    private void pairBy(Function<Todo, String> key) {
        Map<String, List<Todo>> later = now.stream().filter(this::isFree).collect(Collectors.groupingBy(key));
        before.stream()
                .filter(this::isUnpaired)
                .collect(Collectors.groupingBy(key))
                .forEach((shared, twins) -> pairTwins(twins, later.getOrDefault(shared, List.of())));
    }

    /** Renumbering keeps the order of twins, and moving them keeps their ids. Few people untick a todo. */
    private void pairTwins(List<Todo> earlier, List<Todo> later) {
        if (earlier.size() > 1 || later.size() > 1) {
            Map<String, Todo> byId = byId(later);
            if (earlier.size() != later.size()
                    || earlier.stream().allMatch(todo -> byId.containsKey(TodoIds.key(todo.id())))) {
                boolean complete = earlier.size() == later.size();
                for (Todo todo : earlier) {
                    Todo same = byId.get(TodoIds.key(todo.id()));
                    if (same != null && (complete || same.done() || !todo.done())) {
                        pair(todo, same);
                    }
                }
                inOrder(earlier, later, Todo::done);
                inOrder(earlier, later, todo -> !todo.done());
            }
        }
        inOrder(earlier, later, todo -> true);
    }

    private void inOrder(List<Todo> earlier, List<Todo> later, Predicate<Todo> kind) {
        int next = 0;
        for (Todo todo : earlier) {
            while (next < later.size() && !(isFree(later.get(next)) && kind.test(later.get(next)))) {
                next++;
            }
            if (next < later.size() && isUnpaired(todo) && kind.test(todo)) {
                pair(todo, later.get(next));
            }
        }
    }

    /** Where numbers have shifted, a pair that shares half its words outranks one that only shares a number. */
    private void pairShifted() {
        List<Todo> lost = before.stream().filter(this::isUnpaired).toList();
        List<Todo> found = now.stream().filter(this::isFree).toList();
        boolean shifted = pairs.entrySet().stream()
                .anyMatch(pair -> !TodoIds.key(pair.getKey())
                        .equals(TodoIds.key(pair.getValue().id())));
        if (!shifted || (long) lost.size() * found.size() > MAX_COMPARISONS) {
            return;
        }
        record Candidate(Todo earlier, Todo later, double likeness) {}
        Set<String> contested = new HashSet<>(byId(lost).keySet());
        contested.retainAll(byId(found).keySet());
        List<Candidate> candidates = new ArrayList<>();
        for (Todo earlier : lost) {
            for (Todo later : found) {
                if (contested.contains(TodoIds.key(earlier.id())) || contested.contains(TodoIds.key(later.id()))) {
                    candidates.add(new Candidate(earlier, later, likeness(earlier.title(), later.title())));
                }
            }
        }
        candidates.sort(Comparator.comparingDouble(Candidate::likeness).reversed());
        for (Candidate best : candidates) {
            if (best.likeness() >= ALIKE && isUnpaired(best.earlier()) && isFree(best.later())) {
                pair(best.earlier(), best.later());
            }
        }
    }

    /** Whether one title could be a rewording of the other. */
    public static boolean alike(String title, String other) {
        return likeness(title, other) >= ALIKE;
    }

    /** The share of the longer title's words that the other has too. */
    private static double likeness(String one, String other) {
        Set<String> some = words(one);
        Set<String> others = words(other);
        return (double) some.stream().filter(others::contains).count() / Math.max(some.size(), others.size());
    }

    private static Set<String> words(String title) {
        return new HashSet<>(Arrays.asList(title.toLowerCase(Locale.ROOT).split(" ", -1)));
    }

    private void pairReworded() {
        if (pairs.size() == before.size()) {
            return;
        }
        Map<String, Todo> byId = byId(now);
        Set<String> oldTexts = before.stream().map(Todo::text).collect(Collectors.toSet());
        for (Todo todo : before) {
            Todo same = byId.get(TodoIds.key(todo.id()));
            if (same != null && isUnpaired(todo) && isFree(same) && !oldTexts.contains(same.text())) {
                pair(todo, same);
            }
        }
    }

    private static Map<String, Todo> byId(List<Todo> todos) {
        return todos.stream().collect(Collectors.toMap(todo -> TodoIds.key(todo.id()), todo -> todo));
    }

    private boolean isUnpaired(Todo earlier) {
        return !pairs.containsKey(earlier.id());
    }

    private boolean isFree(Todo later) {
        return !taken.contains(later.id());
    }

    private void pair(Todo earlier, Todo later) {
        pairs.put(earlier.id(), later);
        taken.add(later.id());
    }
}
