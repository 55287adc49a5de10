package dev.noodle.web;

import dev.noodle.agents.jobs.Log;
import dev.noodle.brain.notes.Notes;
import dev.noodle.brain.todos.Todo;
import dev.noodle.loop.Status;
import dev.noodle.orders.Ending;
import dev.noodle.orders.History;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import dev.noodle.protocol.Protocol;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The page of one order, its logs and its patch, and the page of a todo that has no order. */
final class OrderPages {
    static final List<String> TABS = List.of("activity", "changes", "protocol", "gates");
    private static final int RAW_TAIL = 1 << 20;

    private final Desk desk;
    private final Pages pages;
    private final Request request;

    /**
     * An order's page. Of the last three, only what the tab shows is filled in.
     *
     * @param view null once it has left the loop
     * @param pin the key of the tab's pinned part, or empty
     * @param kept whether the browser has that part already
     * @param file the protocol file that is shown
     */
    record OrderModel(
            Order order,
            Status.@Nullable OrderView view,
            List<Timeline.Step> steps,
            String tab,
            String pin,
            boolean kept,
            String file,
            @Nullable Feed feed,
            @Nullable Patchwork diff,
            @Nullable Prose protocol) {
        String state() {
            return view == null ? order.state() : view.state();
        }

        String reason() {
            return view == null ? "" : Show.withoutVerdict(view.reason());
        }

        String waitsFor() {
            return view == null ? "" : Objects.toString(view.waitsFor(), "");
        }

        boolean reviewable() {
            return view != null && view.reviewable();
        }

        /** What an accept refers to: the diff on the screen, if there is one. */
        String shownPatch() {
            return tab.equals("changes") && !pin.isEmpty() ? pin : order.work().patch();
        }

        boolean outdated() {
            return !shownPatch().equals(order.work().patch());
        }

        String link(String rest) {
            return Links.order(order.id()) + rest;
        }

        String lastWords() {
            return Show.withoutVerdict(
                    order.history().lastWriter().map(History.Run::message).orElse(""));
        }

        Duration worked() {
            return order.history().runs().stream().map(History.Run::duration).reduce(Duration.ZERO, Duration::plus);
        }
    }

    /** {@code reason} is why it is not running. */
    record TodoModel(Todo todo, Prose details, String state, String reason, boolean startable) {}

    OrderPages(Desk desk, Pages pages, Request request) {
        this.desk = desk;
        this.pages = pages;
        this.request = request;
    }

    Response order() {
        String id = request.segment(1);
        Optional<Dossier> dossier = Dossier.find(desk, id);
        if (dossier.isEmpty()) {
            return views().filter(view -> view.id().equals(id) && view.created() == null)
                    .findFirst()
                    .map(view -> Response.redirect(Links.order(view)))
                    .orElseThrow(() ->
                            new Missing("There is no order " + id + ". One that changed nothing leaves no record."));
        }
        return switch (request.segment(2)) {
            case "" -> page(dossier.get());
            case "feed" ->
                pages.fragment(
                        "feed",
                        Feed.after(
                                desk,
                                dossier.get().order(),
                                session(dossier.get()),
                                Math.max(0, request.number("from"))));
            case "log" -> raw(session(dossier.get()));
            case "patch" -> Response.of(200, Response.TEXT, dossier.get().diff() + "\n");
            default -> throw new Missing("There is no such page.");
        };
    }

    Response todo() {
        String id = request.segment(1);
        Optional<Status.OrderView> view =
                views().filter(order -> id.equals(order.todo())).findFirst();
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
                new TodoModel(
                        todo,
                        Prose.of(todo.details(), targets()),
                        state,
                        reason,
                        view.filter(Need::unstarted).isPresent()));
    }

    private Stream<Status.OrderView> views() {
        Status status = desk.status();
        return Stream.concat(status.orders().stream(), status.kept().stream());
    }

    private Prose.Targets targets() {
        Notes notes = desk.notes();
        return link -> notes.resolve(link, "index.md");
    }

    private Response page(Dossier dossier) {
        Order order = dossier.order();
        Status.OrderView view =
                views().filter(each -> each.id().equals(order.id())).findFirst().orElse(null);
        boolean decided = order.ending() != null
                ? order.ending().kind() == Ending.Kind.LANDED
                : order.hold() != null && order.hold().kind() == Hold.Kind.REVIEW;
        String tab = TABS.contains(request.query("tab")) ? request.query("tab") : decided ? "changes" : "activity";
        String file = Protocol.FILES.contains(request.query("file")) ? request.query("file") : Protocol.HANDOFF;
        Optional<Path> session = tab.equals("activity") ? dossier.session(request.query("session")) : Optional.empty();
        String watched =
                session.map(folder -> String.valueOf(folder.getFileName())).orElse("");
        boolean changes = tab.equals("changes") && order.work().fileCount() > 0;
        String pin = !tab.equals("changes")
                ? watched
                : !request.seen().isEmpty()
                        ? request.seen()
                        : changes ? order.work().patch() : "";
        boolean kept = !pin.isEmpty() && pin.equals(request.seen());
        return pages.page(
                "order",
                order.assignment().title(),
                "board",
                new OrderModel(
                        order,
                        view,
                        Timeline.of(order, watched),
                        tab,
                        pin,
                        kept,
                        file,
                        kept
                                ? null
                                : session.map(folder -> Feed.opening(desk, order, folder, request.number("from")))
                                        .orElse(null),
                        changes && !kept ? Patchwork.of(dossier.diff()) : null,
                        tab.equals("protocol")
                                ? dossier.protocol(file)
                                        .map(text -> Prose.of(text, targets()))
                                        .orElse(null)
                                : null));
    }

    private Path session(Dossier dossier) {
        return dossier.session(request.query("session"))
                .orElseThrow(() -> new Missing("That log is gone. Old ones are pruned."));
    }

    /** A browser would choke on all of a long log, so it gets the end, and the whole only as a download. */
    private Response raw(Path session) {
        Log log = request.query("stream").equals("errors") ? Log.errors(session) : Log.output(session);
        if (request.query("whole").isEmpty()) {
            boolean cut = log.size() > RAW_TAIL;
            return Response.of(
                    200,
                    Response.TEXT,
                    (cut ? "[This is the last MiB. Add &whole=1 to the address to download it all.]\n" : "")
                            + log.tail(RAW_TAIL));
        }
        return Response.of(
                        200,
                        Response.TEXT,
                        out -> log.read(0, Long.MAX_VALUE, true, (bytes, from, length) -> {
                            try {
                                out.write(bytes, from, length);
                                out.write('\n');
                            } catch (IOException e) {
                                throw new UncheckedIOException(e);
                            }
                        }))
                .with(
                        "Content-Disposition",
                        "attachment; filename=\"" + log.path().getFileName() + "\"");
    }
}
