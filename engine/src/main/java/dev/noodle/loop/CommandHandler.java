package dev.noodle.loop;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.brain.todos.TodoEdits;
import dev.noodle.config.Mode;
import dev.noodle.control.ControlClient;
import dev.noodle.files.BadInput;
import dev.noodle.files.Json;
import dev.noodle.orders.Event;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import dev.noodle.orders.Task;
import dev.noodle.orders.Transitions;
import dev.noodle.schedule.ProposedOrder;
import dev.noodle.schedule.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Carries out the control commands, the Go Noodle's among them. */
final class CommandHandler {
    private final LiveOrders live;
    private final TodoReconciler reconciler;
    private final Intake intake;
    private final Switches switches;
    private final Consumer<UnaryOperator<Backlog>> editBacklog;
    private final Supplier<List<String>> runtimes;

    /** The commands that are about the loop itself. */
    interface Switches {
        void pause();

        void resume();

        void mode(Mode mode);

        void maxConcurrency(int most);

        void arrange(List<String> orders);

        void steerScheduler(String words);

        void stopSession(String session);

        void spent(JsonNode report);
    }

    CommandHandler(
            LiveOrders live,
            TodoReconciler reconciler,
            Intake intake,
            Switches switches,
            Consumer<UnaryOperator<Backlog>> editBacklog,
            Supplier<List<String>> runtimes) {
        this.live = live;
        this.reconciler = reconciler;
        this.intake = intake;
        this.switches = switches;
        this.editBacklog = editBacklog;
        this.runtimes = runtimes;
    }

    /** Says what was done. A refusal is a {@link BadInput}. */
    String carryOut(JsonNode command, Pass pass) {
        String action = command.path("action").asText();
        String value = command.path("value").asText();
        switch (action) {
            case "pause", "drain" -> switches.pause();
            case ControlClient.SPEND -> switches.spent(command);
            case "resume" -> switches.resume();
            case "mode" ->
                switches.mode(
                        Mode.of(value).orElseThrow(() -> new BadInput("The mode is auto, supervised or manual.")));
            case "set-max-concurrency" -> switches.maxConcurrency(number(value, 1));
            case "stop-all" ->
                live.all().stream()
                        .filter(order -> !order.running().isEmpty() && order.ending() == null)
                        .forEach(this::stop);
            case "stop", "kill" -> stop(sessionOwner(command.path("name").asText()));
            case "enqueue" -> enqueue(command, pass);
            default -> {
                return aboutOrder(action, command, pass);
            }
        }
        return switch (action) {
            case "pause", "drain" -> "The loop is paused. Running sessions finish.";
            case "resume" -> "The loop goes on.";
            default -> "Done.";
        };
    }

    private String aboutOrder(String action, JsonNode command, Pass pass) {
        String name = command.path("order_id").asText(command.path("target").asText());
        String words = command.path("prompt").asText();
        switch (action) {
            case "run" -> request(started(name, pass), new Event.Start());
            case "retry", "requeue" -> retry(name, pass);
            case "cancel", "skip" ->
                request(existingOrNew(name, pass), new Event.Cancel("A person cancelled it.", true));
            case "reject" -> request(existingOrNew(name, pass), new Event.Cancel("A person rejected it.", true));
            case "accept", "merge" ->
                accept(existing(name), command.path("value").asText(), pass);
            case "request-changes" -> request(existing(name), new Event.Message(required(words), false));
            case "steer" -> steer(name, required(words), pass);
            case "park-review" ->
                request(started(name, pass), new Event.Park(words.isBlank() ? "It was parked for review." : words));
            case "advance" -> request(started(name, pass), new Event.SkipStage());
            case "edit-item" -> edit(started(name, pass), command, pass);
            case "add-stage" ->
                request(
                        started(name, pass),
                        new Event.AddStage(ProposedOrder.task(command, pass.snapshot, runtimes.get())));
            case "reorder" ->
                reorder(started(name, pass), number(command.path("value").asText(), 0));
            default -> throw new BadInput("There is no action \"" + action + "\".");
        }
        // Most of these take effect in a moment, so the order's state would still be the old one.
        String subject = find(name).map(Order::id).orElse(name);
        return switch (action) {
            case "run" -> subject + " runs as soon as it may. See: noodle status";
            case "retry", "requeue" -> subject + " is taken up again.";
            case "cancel", "skip", "reject" ->
                subject + " is cancelled. Its work is kept; to go on with it, type: noodle retry " + subject;
            case "accept", "merge" -> subject + " is accepted.";
            case "request-changes", "steer" -> subject + " has your message.";
            default -> "Done.";
        };
    }

    private void request(Order order, Event.Request request) {
        Transitions.refusal(order, request).ifPresent(refusal -> {
            throw new BadInput(refusal);
        });
        live.apply(order.id(), request);
    }

    private Optional<Order> find(String name) {
        return live.find(name).or(() -> reconciler.orderOf(name.replaceFirst("^(?:todo-|#)", "")));
    }

    private Order existing(String name) {
        return find(name).orElseThrow(() -> new BadInput("There is no order " + name + ". See: noodle status"));
    }

    private Todo todo(String name, Pass pass) {
        return pass.snapshot
                .backlog()
                .named(name)
                .orElseThrow(() -> new BadInput("There is no order or todo " + name + ". See: noodle status"));
    }

    private Order existingOrNew(String name, Pass pass) {
        return find(name).orElseGet(() -> {
            Todo todo = todo(name, pass);
            if (todo.done()) {
                throw new BadInput("Todo " + todo.id() + " is done.");
            }
            Order order = pass.factory.forTodo(todo);
            reconciler.admit(order, pass);
            return existing(order.id());
        });
    }

    /** The order of that name, which is made if it is a todo that may run. */
    private Order started(String name, Pass pass) {
        if (find(name).isEmpty()) {
            Todo todo = todo(name, pass);
            intake.whyNot(todo, pass).ifPresent(reason -> {
                throw new BadInput("Todo " + todo.id() + " " + reason + (reason.endsWith(".") ? "" : "."));
            });
        }
        return existingOrNew(name, pass);
    }

    /** For a todo, the tag is the state: once it is gone, the order comes back as it would after a hand edit. */
    private void retry(String name, Pass pass) {
        Optional<Order> order = find(name);
        if (order.isPresent()
                && (order.get().assignment().todo() == null || order.get().step() != Order.Step.CLOSED)) {
            request(order.get(), new Event.Retry());
            return;
        }
        if (order.isPresent() && !reconciler.claims(order.get())) {
            throw new BadInput("The todo of " + name + " is gone. Put it back, and the order goes on.");
        }
        Todo todo = todo(
                order.map(found -> requireNonNull(found.assignment().todo()).id())
                        .orElse(name),
                pass);
        List<String> tags = Stream.of(Todo.FAILED, Todo.BLOCKED, Todo.HOLD)
                .filter(todo::hasTag)
                .toList();
        if (tags.isEmpty() || todo.done()) {
            throw new BadInput("Todo " + todo.id()
                    + (todo.done()
                            ? " is done. Untick it to have it worked again."
                            : " has not failed, so there is nothing to retry."));
        }
        editBacklog.accept(backlog -> {
            Backlog edited = backlog;
            for (String tag : tags) {
                edited = TodoEdits.removeTag(edited, todo.id(), tag);
            }
            return edited;
        });
    }

    private void accept(Order order, String patch, Pass pass) {
        Optional<Plan> changed = Optional.ofNullable(order.assignment().plan())
                .filter(ref -> order.hold() != null && order.hold().kind() == Hold.Kind.PLAN)
                .flatMap(ref -> pass.snapshot.plans().get(ref.name()))
                .filter(plan -> plan.whyNot(pass.config().plansNeedApproval()).isEmpty());
        if (changed.isPresent() && order.running().isEmpty()) {
            live.apply(order.id(), pass.factory.replanned(order, changed.get()));
        } else {
            request(order, new Event.Accept(patch.isEmpty() ? null : patch));
        }
    }

    private void steer(String name, String words, Pass pass) {
        if (name.equals(Snapshot.SCHEDULER) && find(name).isEmpty()) {
            if (pass.snapshot.scheduler().isEmpty()) {
                throw new BadInput("This project has no scheduling agent to steer.");
            }
            switches.steerScheduler(words);
        } else {
            request(session(name).orElseGet(() -> started(name, pass)), new Event.Message(words, true));
        }
    }

    private Optional<Order> session(String id) {
        return live.all().stream()
                .filter(order -> order.running().stream()
                        .anyMatch(stage -> requireNonNull(
                                        order.stages().get(stage).session())
                                .id()
                                .equals(id)))
                .findFirst();
    }

    private Order sessionOwner(String name) {
        return session(name).orElseGet(() -> existing(name));
    }

    /** Parked first, or its stage would only start again. */
    private void stop(Order order) {
        request(order, new Event.Park("A person stopped its session."));
        order.running()
                .forEach(stage -> switches.stopSession(
                        requireNonNull(order.stages().get(stage).session()).id()));
    }

    private void enqueue(JsonNode command, Pass pass) {
        ObjectNode stage = command.deepCopy();
        stage.put("task_key", command.path("task_key").asText("execute"));
        ObjectNode order = Json.object()
                .put("id", command.path("order_id").asText())
                .put(
                        "title",
                        command.path("prompt").asText().lines().findFirst().orElse(""));
        order.putArray("stages").add(stage);
        intake.propose(ProposedOrder.one(order, pass.snapshot, runtimes.get()), pass)
                .ifPresent(refusal -> {
                    throw new BadInput("Nothing was queued: " + refusal + ".");
                });
    }

    /** Fields that the command leaves out stay as they are. */
    private void edit(Order order, JsonNode command, Pass pass) {
        Task old = order.stages().stream()
                .filter(stage -> !stage.finished())
                .findFirst()
                .orElse(order.stages().get(0))
                .task();
        ObjectNode stage = Json.object()
                .put("task_key", old.skill())
                .put("prompt", old.prompt())
                .put("provider", old.provider())
                .put("model", old.model())
                .put("runtime", old.runtime());
        command.properties().forEach(field -> stage.set(field.getKey(), field.getValue()));
        Task task = ProposedOrder.task(stage, pass.snapshot, runtimes.get());
        request(order, new Event.EditStage(old.phase() == null ? task : task.forPhase(old.phase())));
    }

    private void reorder(Order order, int place) {
        List<String> ids = new ArrayList<>(live.all().stream().map(Order::id).toList());
        ids.remove(order.id());
        ids.add(Math.min(place, ids.size()), order.id());
        switches.arrange(ids);
    }

    private static String required(String words) {
        if (words.isBlank()) {
            throw new BadInput("The message is empty.");
        }
        return words;
    }

    private static int number(String value, int least) {
        if (!value.matches("\\d{1,6}") || Integer.parseInt(value) < least) {
            throw new BadInput("The value must be a whole number from " + least + ", and is \"" + value + "\".");
        }
        return Integer.parseInt(value);
    }
}
