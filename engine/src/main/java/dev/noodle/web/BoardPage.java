package dev.noodle.web;

import dev.noodle.brain.todos.Todo;
import dev.noodle.status.Status;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The first page: what needs a person, and then everything else by state. */
record BoardPage(
        String filter,
        String todosFile,
        boolean blank,
        Part<AttentionItem> needs,
        Part<Status.OrderView> running,
        Part<Status.OrderView> queued,
        Part<Status.HeldTodo> held,
        Part<Status.Landing> landed,
        Map<String, Status.OrderView> orders,
        Set<String> onHold,
        List<String> warnings) {
    private static final int SHOWN = 12;

    /**
     * The start of a list.
     *
     * @param all the address at which the list is whole, if it is cut here
     */
    record Part<T>(List<T> items, int size, String all) {}

    static BoardPage of(PageData data, Request request) {
        Status status = data.status();
        List<AttentionItem> needs = AttentionItem.all(data, status);
        Set<String> asked = needs.stream().map(AttentionItem::id).collect(Collectors.toCollection(HashSet::new));
        Map<Boolean, List<Status.OrderView>> moving = status.orders().stream()
                .filter(order -> !asked.contains(order.id()))
                .collect(Collectors.partitioningBy(
                        order -> DisplayFormats.tone(order.state()).equals("busy")));
        Function<Status.OrderView, String> words = order -> order.id() + " " + order.title();
        List<Todo> todos = status.held().isEmpty() ? List.of() : data.backlog().todos();
        Set<String> plansAsked = needs.stream()
                .filter(need -> need.kind().equals("approval"))
                .map(AttentionItem::id)
                .collect(Collectors.toSet());
        todos.stream()
                .filter(todo -> plansAsked.contains(todo.plan()) && !todo.hasTag(Todo.HOLD))
                .forEach(todo -> asked.add(todo.id()));
        List<String> pauses =
                status.providers().stream().map(Status.ProviderPause::reason).toList();
        return new BoardPage(
                request.query("q"),
                data.config().brain().todos(),
                status.orders().isEmpty() && status.held().isEmpty(),
                part(request, "needs", needs, need -> need.id() + " " + need.title()),
                part(request, "running", moving.getOrDefault(true, List.of()), words),
                part(request, "queued", moving.getOrDefault(false, List.of()), words),
                part(
                        request,
                        "held",
                        status.held().stream()
                                .filter(todo -> !asked.contains(todo.id()))
                                .toList(),
                        todo -> "todo-" + todo.id() + " " + todo.title()),
                part(request, "landed", status.landed(), landing -> landing.id() + " " + landing.title()),
                status.orders().stream()
                        .collect(Collectors.toMap(Status.OrderView::id, order -> order, (first, second) -> first)),
                todos.stream()
                        .filter(todo -> todo.hasTag(Todo.HOLD))
                        .map(Todo::id)
                        .collect(Collectors.toSet()),
                status.warnings().stream()
                        .filter(warning -> !pauses.contains(warning))
                        .toList());
    }

    private static <T> Part<T> part(Request request, String name, List<T> items, Function<T, String> words) {
        String filter = request.query("q").strip().toLowerCase(Locale.ROOT);
        List<T> found = items.stream()
                .filter(item -> words.apply(item).toLowerCase(Locale.ROOT).contains(filter))
                .toList();
        boolean whole = found.size() <= SHOWN || request.query("all").equals(name);
        return new Part<>(
                whole ? found : found.subList(0, SHOWN),
                found.size(),
                whole ? "" : "/?all=" + name + (filter.isEmpty() ? "" : "&q=" + PageLinks.encode(filter)) + "#" + name);
    }
}
