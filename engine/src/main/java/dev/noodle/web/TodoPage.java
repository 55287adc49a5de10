package dev.noodle.web;

import dev.noodle.brain.todos.Todo;
import dev.noodle.loop.Status;
import java.util.Optional;

/** The page of a todo that has no order. {@code reason} is why it is not running. */
record TodoPage(Todo todo, Prose details, String state, String reason, boolean startable) {
    static Response answer(Desk desk, Pages pages, Request request) {
        String id = request.segment(1);
        Optional<Status.OrderView> view =
                desk.orders().filter(order -> id.equals(order.todo())).findFirst();
        Optional<Todo> found = desk.backlog().find(id);
        Optional<Dossier> dossier = view.filter(order -> order.created() != null)
                .map(Status.OrderView::id)
                .or(() -> found.filter(Todo::done).map(todo -> "todo-" + id))
                .flatMap(order -> Dossier.find(desk, order));
        if (dossier.isPresent()) {
            return Response.redirect(Links.order(dossier.get().order().id()));
        }
        Todo todo = found.orElseThrow(() -> new Missing("There is no todo " + id + "."));
        String reason = view.map(Status.OrderView::reason)
                .or(() -> desk.status().held().stream()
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
                        Prose.of(todo.details(), desk.targets()),
                        state,
                        reason,
                        view.filter(Need::unstarted).isPresent()));
    }
}
