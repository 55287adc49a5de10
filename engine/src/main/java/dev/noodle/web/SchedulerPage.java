package dev.noodle.web;

import dev.noodle.schedule.Snapshot;
import dev.noodle.state.SessionIds;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The scheduling agent's sessions, newest first. They belong to no order, so they have a page of their own. */
record SchedulerPage(
        List<String> sessions, String pin, @Nullable TranscriptView feed, boolean steerable) {
    static final String ADDRESS = "/scheduler";
    private static final int LISTED = 20;

    static Response answer(PageData data, Templates pages, Request request) {
        Optional<Path> session = SessionLogRoutes.find(data, Snapshot.SCHEDULER, request.query("session"));
        if (!request.segment(1).isEmpty()) {
            return new SessionLogRoutes(pages, request, ADDRESS).answer(request.segment(1), session);
        }
        List<String> names = new ArrayList<>(SessionIds.of(data.project(), Snapshot.SCHEDULER).stream()
                .map(folder -> String.valueOf(folder.getFileName()))
                .toList());
        Collections.reverse(names);
        String pin = session.map(folder -> String.valueOf(folder.getFileName())).orElse("");
        return pages.page(
                "scheduler",
                "The scheduling agent",
                "board",
                new SchedulerPage(
                        names.subList(0, Math.min(LISTED, names.size())),
                        pin,
                        session.filter(folder -> !pin.equals(request.seen()))
                                .map(folder -> TranscriptView.opening(ADDRESS, folder, request.number("from")))
                                .orElse(null),
                        Snapshot.scheduler(data.skills()).isPresent()));
    }

    Instant started(String session) {
        return SessionIds.started(session);
    }
}
