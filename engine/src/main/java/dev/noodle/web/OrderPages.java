package dev.noodle.web;

import dev.noodle.agents.jobs.BoundedLog;
import dev.noodle.orders.Ending;
import dev.noodle.orders.History;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import dev.noodle.protocol.ProtocolFiles;
import dev.noodle.status.Status;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** The page of one order, its logs and its patch. */
record OrderPages(PageData data, Templates pages, Request request) {
    static final List<String> TABS = List.of("activity", "changes", "protocol", "gates");
    private static final int RAW_TAIL = 1 << 20;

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
            @Nullable TranscriptView feed,
            @Nullable DiffView diff,
            @Nullable SafeHtml protocol) {
        String state() {
            return view == null ? order.state() : view.state();
        }

        String reason() {
            return view == null ? "" : DisplayFormats.withoutVerdict(view.reason());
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
            return PageLinks.order(order.id()) + rest;
        }

        String lastWords() {
            return DisplayFormats.withoutVerdict(
                    order.history().lastWriter().map(History.Run::message).orElse(""));
        }

        Duration worked() {
            return order.history().runs().stream().map(History.Run::duration).reduce(Duration.ZERO, Duration::plus);
        }
    }

    Response order() {
        String id = request.segment(1);
        Optional<OrderDetails> details = OrderDetails.find(data, id);
        if (details.isEmpty()) {
            return data.orders()
                    .filter(view -> view.id().equals(id) && view.created() == null)
                    .findFirst()
                    .map(view -> Response.redirect(PageLinks.order(view)))
                    .orElseThrow(() -> new PageNotFound(
                            "There is no order " + id + ". One that changed nothing leaves no record."));
        }
        return switch (request.segment(2)) {
            case "" -> page(details.get());
            case "feed" ->
                pages.fragment(
                        "feed",
                        TranscriptView.after(
                                data,
                                details.get().order(),
                                session(details.get()),
                                Math.max(0, request.number("from"))));
            case "log" -> raw(session(details.get()));
            case "patch" -> Response.of(200, Response.TEXT, details.get().diff() + "\n");
            default -> throw new PageNotFound("There is no such page.");
        };
    }

    private Response page(OrderDetails details) {
        Order order = details.order();
        Status.OrderView view = data.orders()
                .filter(each -> each.id().equals(order.id()))
                .findFirst()
                .orElse(null);
        String tab = TABS.contains(request.query("tab")) ? request.query("tab") : firstTab(order);
        String file =
                ProtocolFiles.FILES.contains(request.query("file")) ? request.query("file") : ProtocolFiles.HANDOFF;
        Optional<Path> session = tab.equals("activity") ? details.session(request.query("session")) : Optional.empty();
        String watched =
                session.map(folder -> String.valueOf(folder.getFileName())).orElse("");
        boolean changes = tab.equals("changes") && order.work().fileCount() > 0;
        String pin =
                tab.equals("changes") ? request.seenOr(changes ? order.work().patch() : "") : watched;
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
                                : session.map(folder ->
                                                TranscriptView.opening(data, order, folder, request.number("from")))
                                        .orElse(null),
                        changes && !kept ? DiffView.of(details.diff()) : null,
                        tab.equals("protocol")
                                ? details.protocol(file)
                                        .map(text -> SafeHtml.of(text, data.targets()))
                                        .orElse(null)
                                : null));
    }

    /** The changes once they are whole, and until then the activity. */
    private static String firstTab(Order order) {
        boolean whole = order.ending() != null
                ? order.ending().kind() == Ending.Kind.LANDED
                : order.hold() != null && order.hold().kind() == Hold.Kind.REVIEW;
        return whole ? "changes" : "activity";
    }

    private Path session(OrderDetails details) {
        return details.session(request.query("session"))
                .orElseThrow(() -> new PageNotFound("That log is gone. Old ones are pruned."));
    }

    /** A browser would choke on all of a long log, so it gets the end, and the whole only as a download. */
    private Response raw(Path session) {
        BoundedLog log =
                request.query("stream").equals("errors") ? BoundedLog.errors(session) : BoundedLog.output(session);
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
                        out -> log.read(
                                0,
                                Long.MAX_VALUE,
                                true,
                                (bytes, from, length) -> Uncheck.run(() -> {
                                    out.write(bytes, from, length);
                                    out.write('\n');
                                })))
                .with(
                        "Content-Disposition",
                        "attachment; filename=\"" + log.path().getFileName() + "\"");
    }
}
