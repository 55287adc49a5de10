package dev.noodle.loop;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Project;
import dev.noodle.control.EventLog;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.loop.effects.KeyedExecutor;
import dev.noodle.orders.Order;
import dev.noodle.schedule.SchedulerInputFile;
import dev.noodle.status.OrderViews;
import dev.noodle.status.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the status and the other projections for those who only read files, and tells the listeners. */
final class StatusPublisher {
    private static final Duration LEAST_GAP = Duration.ofMillis(100);

    private final Project project;
    private final StatusBuilder builder;
    private final InboxHandler mail;
    private final KeyedExecutor executor;
    private @Nullable Status written;
    private List<Object> reported = List.of();
    private Instant due = Instant.EPOCH;

    StatusPublisher(Project project, StatusBuilder builder, InboxHandler mail, KeyedExecutor executor) {
        this.project = project;
        this.builder = builder;
        this.mail = mail;
        this.executor = executor;
    }

    /** Publishes if it is time, or if somebody waits for an answer. The longer a backlog takes to describe, the less often that is. */
    void run(Pass pass) {
        if (mail.owesAnswers() || !pass.now.isBefore(due)) {
            publish(builder.status(pass), pass);
        } else {
            pass.wakeAt(due);
        }
    }

    /** Publishes the last status of a run, with the scheduling agent's view of it. */
    Status finish(Pass pass) {
        Status status = stopped(builder.status(pass));
        publish(status, pass);
        JsonNode mise = builder.mise(pass, status);
        executor.run(
                KeyedExecutor.FILES,
                () -> AtomicFiles.write(project.runtime(SchedulerInputFile.FILE), Json.line(mise)));
        return status;
    }

    private void publish(Status status, Pass pass) {
        List<ObjectNode> events = builder.runLog().takeUnlogged();
        if (!events.isEmpty()) {
            executor.run(KeyedExecutor.FILES, () -> EventLog.record(project, events));
        }
        boolean changed = !status.equals(written);
        if (changed) {
            written = status;
            due = pass.now
                    .plus(LEAST_GAP)
                    .plusMillis((status.orders().size() + status.held().size()) / 2);
            List<Order> orders = builder.live().all();
            executor.run(KeyedExecutor.FILES, () -> {
                AtomicFiles.write(project.runtime(Status.FILE), JsonRecords.write(status));
                AtomicFiles.write(project.runtime("orders.json"), Json.line(OrderViews.projection(orders, pass.now)));
            });
        }
        // Equal parts are the same objects, so this costs nothing.
        List<Object> files =
                List.of(pass.snapshot.plans(), pass.snapshot.skills(), pass.snapshot.backlog(), pass.config());
        if (changed || !files.equals(reported)) {
            reported = files;
            builder.events().publish(status);
        }
        mail.answer();
    }

    private static Status stopped(Status status) {
        return new Status(
                status.format(),
                false,
                status.mode(),
                "stopped",
                status.summary(),
                status.target(),
                status.maxConcurrency(),
                status.orders(),
                status.held(),
                status.kept(),
                status.active(),
                status.landed(),
                status.providers(),
                status.today(),
                status.warnings());
    }
}
