package dev.noodle.web;

import dev.noodle.brain.todos.Todo;
import dev.noodle.status.Status;
import java.util.Optional;

/** The page of a todo that has no order. {@code reason} is why it is not running. */
record TodoPage(Todo todo, SafeHtml details, String state, String reason, boolean startable) {
    static Response answer(PageData data, Templates pages, Request request) {
        String id = request.segment(1);
        Optional<Status.OrderView> view =
                data.orders().filter(order -> id.equals(order.todo())).findFirst();
        Optional<Todo> found = data.backlog().find(id);
        Optional<OrderDetails> details = view.filter(order -> order.created() != null)
                .map(Status.OrderView::id)
                .or(() -> found.filter(Todo::done).map(todo -> "todo-" + id))
                .flatMap(order -> OrderDetails.find(data, order));
        if (details.isPresent()) {
            return Response.redirect(PageLinks.order(details.get().order().id()));
        }
        Todo todo = found.orElseThrow(() -> new PageNotFound("There is no todo " + id + "."));
        String reason = view.map(Status.OrderView::reason)
                .or(() -> data.status().held().stream()
                        .filter(held -> held.id().equals(id))
                        .findFirst()
                        .map(held -> "It " + held.reason()))
                .orElse(todo.done() ? "It is ticked." : "The loop has yet to read it.");
        String state = todo.done() ? "done" : view.map(Status.OrderView::state).orElse("held");
        return pages.page(
                "todo",
                todo.title(),
                "board",
                new TodoPage(
                        todo,
                        SafeHtml.of(todo.details(), data.targets()),
                        state,
                        reason,
                        view.filter(AttentionItem::unstarted).isPresent()));
    }
}
