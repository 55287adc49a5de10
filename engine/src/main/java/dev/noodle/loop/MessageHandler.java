package dev.noodle.loop;

import dev.noodle.control.InboxFiles;
import dev.noodle.loop.messages.Message;
import dev.noodle.orders.Order;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Takes each message to the part of the loop that it is for. */
record MessageHandler(
        CurrentSnapshot current,
        InboxHandler mail,
        StageResults results,
        TodoReconciler reconciler,
        Intake intake,
        SchedulingAgent scheduler,
        TrackerLink trackers,
        TeamLink team,
        BacklogEditor editor,
        TraceLink traces,
        Supplier<Pass> passes) {
    void handle(Message message, Instant now) {
        LiveOrders live = results.live();
        if (message instanceof Message.ForOrder told) {
            applying(told.applied(), () -> live.apply(told.order(), told.event()));
        } else if (message instanceof Message.NewOrder made) {
            applying(made.applied(), () -> {
                if (!live.has(made.order().id())) {
                    reconciler.admit(made.order(), passes.get());
                }
            });
        } else if (message instanceof Message.FilesRead read) {
            current.update(read.snapshot(), now);
        } else if (message instanceof Message.MailRead read) {
            take(read, now);
        } else if (message instanceof Message.ReadFailed failed) {
            results.events().warn(failed.problem());
        } else if (message instanceof Message.Warning warning) {
            results.events().warn(warning.text());
        } else if (message instanceof Message.BacklogEdited) {
            editor.edited();
            mail.backlogEdited(passes);
        } else if (message instanceof Message.SessionProgressed progressed) {
            results.meter().progressed(progressed.session(), progressed.progress());
        } else if (message instanceof Message.SessionEmitted emitted) {
            results.emitted(emitted, now);
        } else if (message instanceof Message.StageEnded ended) {
            traces.sessionEnded(ended.session().id(), ended.order().id(), ended.result());
            results.ended(ended, now);
        } else if (message instanceof Message.SchedulerEnded ended) {
            traces.sessionEnded(ended.session(), null, ended.result());
            scheduler.ended(ended, passes.get());
        } else if (message instanceof Message.LanderAnswered answered) {
            answered.answers().forEach(answer -> results.answered(answer, now));
            Optional.ofNullable(answered.afterwards()).ifPresent(snapshot -> current.update(snapshot, now));
        } else if (message instanceof Message.TeamSynced synced) {
            if (team.synced(synced)) {
                intake.startOver();
            }
        } else if (message instanceof Message.MirrorSynced synced) {
            if (trackers.firstSyncEnded(synced.mirror())) {
                intake.startOver();
            }
        } else if (!(message instanceof Message.Wake)) {
            throw new IllegalArgumentException("Nothing handles " + message);
        }
    }

    private void applying(CompletableFuture<List<Order>> applied, Runnable change) {
        try {
            change.run();
            applied.complete(results.live().all());
        } catch (RuntimeException e) {
            applied.completeExceptionally(e);
            throw e;
        }
    }

    private void take(Message.MailRead read, Instant now) {
        try {
            current.update(read.snapshot(), now);
        } finally {
            if (read.mail().equals(InboxFiles.Mail.NONE)) {
                read.answered().complete(true);
            } else {
                mail.open(read.mail(), read.answered(), passes);
            }
        }
    }
}
