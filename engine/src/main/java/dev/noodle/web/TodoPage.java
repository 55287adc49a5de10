package dev.noodle.web;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.OrderedTodo;
import dev.noodle.brain.todos.Todo;
import dev.noodle.files.Hashes;
import dev.noodle.status.Needs;
import dev.noodle.status.Status;
import java.util.List;
import java.util.Optional;

/**
 * The page on which a todo is read and edited. Its plain address leads to its order, once it has one.
 *
 * @param reason why it is not running
 * @param order the address of its order, or empty
 * @param pin names the text that the editor began from
 */
record TodoPage(
        Todo todo,
        SafeHtml details,
        String state,
        String reason,
        boolean startable,
        String order,
        String pin,
        List<String> sections) {
    static Response answer(PageData data, Templates pages, Request request) {
        String id = request.segment(1);
        Optional<Status.OrderView> view =
                data.orders().filter(order -> id.equals(order.todo())).findFirst();
        Backlog backlog = data.backlog();
        Optional<Todo> found = backlog.find(id);
        Optional<String> orderPage = view.filter(order -> order.created() != null)
                .map(Status.OrderView::id)
                .or(() -> found.filter(Todo::done).flatMap(todo -> endedOrder(data, todo)))
                .flatMap(order -> OrderDetails.find(data, order))
                .map(details -> PageLinks.order(details.order().id()));
        if (orderPage.isPresent() && request.segment(2).isEmpty()) {
            return Response.redirect(orderPage.get());
        }
        Todo todo = found.orElseThrow(() -> new PageNotFound("There is no todo " + id + "."));
        boolean held = !todo.done() && todo.hasTag(Todo.HOLD);
        String reason = todo.done()
                ? "It is ticked."
                : held
                        ? "Nothing is done about it until you release it."
                        : view.map(Status.OrderView::reason)
                                .or(() -> data.status().held().stream()
                                        .filter(each -> each.id().equals(id))
                                        .findFirst()
                                        .map(each -> "It " + each.reason()))
                                .orElse(
                                        data.status().running()
                                                ? "The loop has yet to read it."
                                                : "It waits for the loop to start.");
        return pages.page(
                "todo",
                todo.title(),
                "todos",
                new TodoPage(
                        todo,
                        SafeHtml.of(todo.details(), data.targets()),
                        todo.done()
                                ? "done"
                                : held
                                        ? "on hold"
                                        : view.map(Status.OrderView::state).orElse("open"),
                        DisplayFormats.forPage(reason),
                        view.filter(Needs::unstarted).isPresent(),
                        orderPage.orElse(""),
                        Hashes.sha256(todo.draft()),
                        backlog.sections()));
    }

    /** An earlier todo may have had its number. Then this one's order has another id, or there is none. */
    private static Optional<String> endedOrder(PageData data, Todo todo) {
        return data.lastOfTodo
                .get(todo.source() + " " + data.tip(), () -> data.landings().ofTodo(OrderedTodo.of(todo), false))
                .map(entry -> entry.order().id());
    }
}
