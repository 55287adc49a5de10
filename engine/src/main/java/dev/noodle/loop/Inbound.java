package dev.noodle.loop;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Config;
import dev.noodle.config.Mode;
import dev.noodle.config.Project;
import dev.noodle.control.ControlClient;
import dev.noodle.control.InboxFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.Json;
import dev.noodle.loop.input.SnapshotPoller;
import dev.noodle.orders.Event;
import dev.noodle.schedule.ProposedOrder;
import dev.noodle.schedule.Snapshot;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes in what people and programs have written: their files, their commands, their proposals and their events. */
final class Inbound implements SnapshotPoller.Receiver, CommandHandler.Switches {
    private final Parts parts;
    private final Mailbox mailbox;
    private final Consumer<Config> settings;
    private final List<ObjectNode> acks = new ArrayList<>();
    private final List<CompletableFuture<Boolean>> owed = new ArrayList<>();
    private Snapshot read;
    private Snapshot snapshot;
    private @Nullable Mode mode;
    private @Nullable Integer maxConcurrency;
    private boolean started;
    private boolean closed;

    Inbound(Parts parts, Mailbox mailbox, Snapshot first, Consumer<Config> settings) {
        this.parts = parts;
        this.mailbox = mailbox;
        this.settings = settings;
        read = first;
        snapshot = first;
    }

    /** The files as last read, under the mode and cap that are in force. */
    Snapshot snapshot() {
        return snapshot;
    }

    /** Nothing may start before the commands that were left for this run have been heard. */
    boolean started() {
        return started;
    }

    /** Mail that comes from now on stays in its files for the next run. */
    void close() {
        closed = true;
    }

    @Override
    public CompletableFuture<?> receive(Snapshot fresh, InboxFiles.Mail mail) {
        CompletableFuture<Boolean> dealtWith = new CompletableFuture<>();
        mailbox.execute(() -> {
            if (closed) {
                return;
            }
            started = true;
            if (mail.equals(InboxFiles.Mail.NONE)) {
                dealtWith.complete(true);
                see(fresh);
            } else {
                owed.add(dealtWith);
                see(fresh);
                open(mail);
            }
        });
        return dealtWith;
    }

    @Override
    public void receive(Snapshot fresh) {
        mailbox.execute(() -> see(fresh));
    }

    @Override
    public void warn(String problem) {
        mailbox.execute(() -> {
            started = true;
            parts.runLog.remark(problem);
        });
    }

    @Override
    public void wake() {
        mailbox.wake();
    }

    void see(Snapshot fresh) {
        Snapshot old = read;
        if (fresh.equals(old)) {
            return;
        }
        read = fresh;
        if (fresh.backlog() != old.backlog() || fresh.plans() != old.plans()) {
            parts.debouncer.see(fresh, Instant.now());
            parts.lander.nudge();
        }

        if (fresh.skills() != old.skills()) {
            parts.scheduler.mended();
            parts.scheduler.wake();
            parts.runLog.aboutLoop("registry.rebuilt", "The skills have changed.");
        }
        if (fresh.config().equals(old.config())) {
            snapshot = fresh.with(snapshot.config());
            return;
        }
        // What a person writes in the file is a later word than what they chose before.
        mode = fresh.config().mode() == old.config().mode() ? mode : null;
        maxConcurrency = fresh.config().concurrency().equals(old.config().concurrency()) ? maxConcurrency : null;
        parts.health.lookAgain();
        parts.scheduler.mended();
        parts.runLog.aboutLoop("config.changed", Project.CONFIG + " has changed, and now applies.");
        configure();
        parts.reader.request(true);
    }

    private void configure() {
        Config file = read.config();
        snapshot = read.with(file.with(
                requireNonNullElse(mode, file.mode()),
                requireNonNullElse(maxConcurrency, file.concurrency().maxConcurrency())));
        settings.accept(snapshot.config());
        parts.live.all().forEach(order -> parts.live.apply(order.id(), new Event.Reconsidered()));
    }

    private void open(InboxFiles.Mail mail) {
        parts.reconciler.tick(parts.pass());
        parts.intake.see(parts.pass());
        if (!mail.proposals().isEmpty() || !mail.problems().isEmpty()) {
            promote(mail);
        }
        Set<String> answered = mail.commands().isEmpty() ? Set.of() : ControlClient.answered(parts.repo.project());
        for (String line : mail.commands()) {
            JsonNode command = Json.parse(line).filter(JsonNode::isObject).orElse(Json.object());
            String id = command.path("id").asText();
            acks.add(
                    !id.isEmpty() && !answered.add(id)
                            ? ControlClient.ack(command, true, "It was carried out before.")
                            : carryOut(command, line));
        }
        mail.events().stream()
                .flatMap(line -> Json.parse(line).stream())
                .filter(JsonNode::isObject)
                .forEach(event -> {
                    String type = event.path("type").asText();
                    parts.runLog.heard(event, type);
                    parts.intake.hear(type, event.path("payload"), Instant.now());
                    parts.scheduler.refresh();
                });
    }

    private void promote(InboxFiles.Mail mail) {
        List<String> refusals = new ArrayList<>(mail.problems());
        for (JsonNode file : mail.proposals()) {
            ProposedOrder.Batch batch = ProposedOrder.read(file, snapshot, parts.sessions.runtimes());
            refusals.addAll(batch.refusals());
            batch.orders().forEach(proposal -> parts.intake.propose(proposal, parts.pass()));
        }
        parts.runLog.refused(refusals);
    }

    private ObjectNode carryOut(JsonNode command, String line) {
        try {
            if (command.isEmpty()) {
                throw new BadInput("A line of " + ControlClient.INBOX + " is not a JSON object: "
                        + line.substring(0, Math.min(80, line.length())));
            }
            return ControlClient.ack(command, true, parts.commands.carryOut(command, parts.pass()));
        } catch (RuntimeException e) {
            // Whoever left it while the loop was stopped is no longer there to hear the answer.
            parts.runLog.aboutLoop(
                    "control.refused",
                    "The command " + command.path("action").asText() + " was refused: " + Failures.describe(e));
            return ControlClient.ack(command, false, Failures.describe(e));
        }
    }

    boolean owesAnswers() {
        return !owed.isEmpty();
    }

    /** After the status has been queued for writing, so that whoever gets an answer also sees its result there. */
    void answer() {
        if (owed.isEmpty()) {
            return;
        }
        List<ObjectNode> answers = List.copyOf(acks);
        List<CompletableFuture<Boolean>> waiting = List.copyOf(owed);
        acks.clear();
        owed.clear();
        parts.executor.run(StatusPublisher.LANE, () -> {
            try {
                if (!answers.isEmpty()) {
                    ControlClient.answer(parts.repo.project(), answers);
                }
            } finally {
                waiting.forEach(mail -> mail.complete(true));
            }
        });
    }

    @Override
    public void pause() {
        parts.state.paused =
                "The loop is paused: running sessions finish, and nothing new starts. To go on, type: noodle resume";
        parts.runLog.aboutLoop("loop.paused", parts.state.paused);
    }

    @Override
    public void resume() {
        parts.state.paused = null;
        parts.state.failuresInARow = 0;
        parts.health.resume();
        parts.scheduler.refresh();
        parts.runLog.aboutLoop("loop.resumed", "The loop goes on.");
    }

    @Override
    public void mode(Mode chosen) {
        mode = chosen;
        parts.runLog.aboutLoop("mode.changed", "The mode is " + chosen.word() + " until the loop stops.");
        configure();
    }

    @Override
    public void maxConcurrency(int most) {
        maxConcurrency = most;
        configure();
    }

    @Override
    public void arrange(List<String> orders) {
        parts.state.rank = List.copyOf(orders);
        parts.live.arrange(orders);
    }

    @Override
    public void spent(JsonNode report) {
        parts.state.hear(report, Instant.now());
    }

    @Override
    public void steerScheduler(String words) {
        parts.scheduler.steer(words);
    }

    @Override
    public void stopSession(String session) {
        parts.runner.stop(session);
    }
}
