package dev.noodle.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.JsonRecords;
import dev.noodle.schedule.PlanJson;
import dev.noodle.status.Status;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Optional;

/** Takes each request through {@link AccessGuard} to what answers it. */
record Routes(PageData data, AccessGuard access, ChangeStream events) implements HttpHandler {

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        Request request = new Request(exchange);
        Optional<Response> stopped = access.intercept(request);
        if (stopped.isPresent()) {
            stopped.get().send(exchange);
        } else if (request.reads() && request.segments().equals(List.of("api", "events"))) {
            events.subscribe(exchange);
        } else {
            answer(request).send(exchange);
        }
    }

    private Response answer(Request request) throws IOException {
        try {
            return route(request);
        } catch (PageNotFound e) {
            return problem(request, 404, "Not here", Failures.describe(e));
        } catch (BadInput | InvalidPathException e) {
            return problem(request, 400, "That can't be shown", Failures.describe(e));
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            return problem(
                    request,
                    500,
                    "Something went wrong",
                    data.project().diagnostics().record(e));
        }
    }

    private Response problem(Request request, int code, String title, String message) {
        return request.api()
                ? Response.refusal(code, message)
                : new Templates(data).page(code, "problem", title, "", message);
    }

    private Response route(Request request) throws IOException {
        boolean control = request.segments().equals(List.of("api", "control"));
        String method = control ? "POST" : "GET";
        if (!request.method().equals(method)) {
            return Response.refusal(405, "This route takes " + method + ".").with("Allow", method);
        }
        if (control) {
            return new ControlEndpoint(data).carryOut(request);
        }
        if (request.segments().equals(List.of("api", "snapshot"))) {
            return snapshot();
        }
        Templates pages = new Templates(data);
        return switch (request.segment(0)) {
            case "" ->
                request.query("q").isEmpty()
                        ? pages.page("board", "Board", "board", BoardPage.of(data, request))
                        : Response.redirect("/todos?q=" + PageLinks.encode(request.query("q")));
            case "orders" -> new OrderPages(data, pages, request).order();
            case "todos" ->
                request.rest().isEmpty()
                        ? pages.page("todos", "Todos", "todos", BacklogPage.of(data, request))
                        : TodoPage.answer(data, pages, request);
            case "plans" -> new PlanPages(data, pages, request).answer();
            case "brain" -> new BrainPages(data, pages, request).answer();
            case "skills" -> SkillRows.answer(data, pages, request);
            case "scheduler" -> SchedulerPage.answer(data, pages, request);
            case "history" -> HistoryPage.answer(data, pages, request);
            case "projects" -> OtherPage.open(data.project(), request.rest());
            case "static" -> Assets.file(request.rest());
            default -> throw new PageNotFound("There is no such page.");
        };
    }

    private Response snapshot() {
        Status status = data.status();
        ObjectNode snapshot = (ObjectNode) JsonRecords.tree(status);
        snapshot.put("project", data.project().root().toString());
        snapshot.set("needs", JsonRecords.tree(AttentionItem.all(data, status)));
        ArrayNode plans = snapshot.putArray("plans");
        data.plans().all().forEach(plan -> plans.add(PlanJson.of(plan, data.config())));
        return Response.json(200, snapshot);
    }
}
