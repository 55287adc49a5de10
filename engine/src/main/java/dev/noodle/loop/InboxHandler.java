package dev.noodle.loop;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Project;
import dev.noodle.control.ControlClient;
import dev.noodle.control.ControlCommand;
import dev.noodle.control.InboxFiles;
import dev.noodle.events.EngineEvent;
import dev.noodle.events.EventBus;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.Json;
import dev.noodle.loop.effects.KeyedExecutor;
import dev.noodle.orders.EngineEventType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Deals with what others have left in the inboxes: commands, events and proposed orders. */
final class InboxHandler {
    private final Project project;
    private final Intake intake;
    private final CommandHandler commands;
    private final BacklogEditor editor;
    private final EventBus events;
    private final KeyedExecutor executor;
    private final Supplier<List<String>> runtimes;
    private final List<ObjectNode> acks = new ArrayList<>();
    private final List<CompletableFuture<Boolean>> owed = new ArrayList<>();
    private final Deque<Runnable> unread = new ArrayDeque<>();
    private List<String> refusals = List.of();

    InboxHandler(
            Project project,
            Intake intake,
            CommandHandler commands,
            BacklogEditor editor,
            EventBus events,
            KeyedExecutor executor,
            Supplier<List<String>> runtimes) {
        this.project = project;
        this.intake = intake;
        this.commands = commands;
        this.editor = editor;
        this.events = events;
        this.executor = executor;
        this.runtimes = runtimes;
    }

    /** {@code answered} ends at the next {@link #answer}. Each command gets a pass of its own, as the last may have changed the mode. */
    void open(InboxFiles.Mail mail, CompletableFuture<Boolean> answered, Supplier<Pass> passes) {
        owed.add(answered);
        intake.catchUp(passes.get());
        if (!mail.proposals().isEmpty() || !mail.problems().isEmpty()) {
            refusals = Stream.concat(
                            mail.problems().stream(),
                            mail.proposals().stream()
                                    .flatMap(file -> intake.proposeAll(file, runtimes.get(), passes.get()).stream()))
                    .toList();
            refusals.forEach(reason -> events.publish(EngineEventType.PROMOTION_FAILED, reason));
        }
        Set<String> done = mail.commands().isEmpty() ? Set.of() : ControlClient.answered(project);
        for (String line : mail.commands()) {
            ObjectNode command = object(line).orElse(Json.object());
            String id = command.path("id").asText();
            unread.add(() -> acks.add(
                    !id.isEmpty() && !done.add(id)
                            ? ControlClient.ack(command, true, "It was carried out before.")
                            : carryOut(command, line, passes.get())));
        }
        mail.events().stream()
                .flatMap(line -> object(line).stream())
                .forEach(event -> unread.add(() -> events.publish(new EngineEvent.Received(event, passes.get().now))));
        readOn();
    }

    /** A command that edits the backlog, such as a retry, holds up the next until the loop has seen the result. */
    private void readOn() {
        int edits = editor.begun();
        while (!unread.isEmpty() && editor.begun() == edits) {
            unread.remove().run();
        }
    }

    /** Goes on with the mail that waited for an edit. */
    void backlogEdited(Supplier<Pass> passes) {
        if (midway() && !editor.editing()) {
            try {
                intake.catchUp(passes.get());
            } finally {
                readOn();
            }
        }
    }

    /** Whether some of the mail waits for an edit that is under way. */
    boolean midway() {
        return !unread.isEmpty();
    }

    private static Optional<ObjectNode> object(String line) {
        return Json.parse(line).filter(JsonNode::isObject).map(ObjectNode.class::cast);
    }

    private ObjectNode carryOut(ObjectNode command, String line, Pass pass) {
        try {
            if (command.isEmpty()) {
                throw new BadInput("A line of " + ControlClient.INBOX + " is not a JSON object: "
                        + line.substring(0, Math.min(80, line.length())));
            }
            return ControlClient.ack(command, true, commands.carryOut(ControlCommand.parse(command), pass));
        } catch (RuntimeException e) {
            String reason = e instanceof BadInput
                    ? Failures.describe(e)
                    : project.diagnostics().record(e);
            // Whoever left it while the loop was stopped is no longer there to read the answer.
            events.publish(
                    EngineEventType.CONTROL_REFUSED,
                    "The command " + command.path("action").asText() + " was refused: " + reason);
            return ControlClient.ack(command, false, reason);
        }
    }

    /** What was wrong with the latest proposals. */
    List<String> refusals() {
        return refusals;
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
        // Mail that a stop has cut short stays in its files for the next run.
        List<CompletableFuture<Boolean>> waiting = midway() ? List.of() : List.copyOf(owed);
        acks.clear();
        owed.clear();
        executor.run(KeyedExecutor.FILES, () -> {
            try {
                if (!answers.isEmpty()) {
                    ControlClient.answer(project, answers);
                }
            } finally {
                waiting.forEach(mail -> mail.complete(true));
            }
        });
    }
}
