package dev.noodle.web;

import dev.noodle.agents.jobs.BoundedLog;
import dev.noodle.state.SessionIds;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;

/** The routes that a page with sessions has below it: what is new in a log, and the raw log. {@code page} is its address. */
record SessionLogRoutes(Templates pages, Request request, String page) {
    private static final int RAW_TAIL = 1 << 20;

    /** The folder of the owner's session of that name, or with no name of its latest. */
    static Optional<Path> find(PageData data, String owner, String name) {
        return SessionIds.of(data.project(), owner).stream()
                .filter(folder ->
                        name.isEmpty() || String.valueOf(folder.getFileName()).equals(name))
                .reduce((earlier, later) -> later)
                .filter(folder -> Stream.of(
                                folder,
                                BoundedLog.output(folder).path(),
                                BoundedLog.errors(folder).path())
                        .allMatch(path -> !Files.exists(path) || data.inProject(path)));
    }

    Response answer(String route, Optional<Path> session) {
        if (!List.of("feed", "log").contains(route)) {
            throw new PageNotFound("There is no such page.");
        }
        Path folder = session.orElseThrow(() -> new PageNotFound("That log is gone. Old ones are pruned."));
        return route.equals("log")
                ? raw(folder)
                : pages.fragment("feed", TranscriptView.after(page, folder, Math.max(0, request.number("from"))));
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
