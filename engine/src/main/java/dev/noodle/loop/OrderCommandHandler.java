package dev.noodle.loop;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.brain.todos.TodoEdits;
import dev.noodle.control.ControlCommand;
import dev.noodle.files.BadInput;
import dev.noodle.files.Json;
import dev.noodle.orders.Event;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.Task;
import dev.noodle.orders.Transitions;
import dev.noodle.repo.BranchDiff;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.schedule.ProposedOrder;
import dev.noodle.schedule.Snapshot;
import dev.noodle.state.LoopState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Carries out the control commands that are about one order. */
record OrderCommandHandler(
        LiveOrders live,
        TodoReconciler reconciler,
        Intake intake,
        BacklogEditor editor,
        SchedulingAgent scheduler,
        RevertRequests reverts,
        LoopState state,
        ProjectRepo repo,
        Consumer<String> stopSession,
        Supplier<List<String>> runtimes) {
    private static final String DONE = "Done.";
    private static final List<String> STOPPING = List.of(Todo.FAILED, Todo.BLOCKED, Todo.HOLD);

    /** Says what was done. Most of it takes effect in a moment, so the order's state would still be the old one. */
    String carryOut(ControlCommand.ForOrder command, Pass pass) {
        String name = command.order();
        String words = command.message();
        return switch (command.action()) {
            case RUN -> run(started(name, pass), pass);
            case RETRY -> {
                retry(name, words, pass);
                yield find(name)
                                .map(Order::id)
                                .orElseGet(() -> "Todo " + todo(name, pass).id()) + " is back in line.";
            }
            case DISMISS -> dismiss(name, pass);
            case REVERT -> reverts.begin(name, words, command.value().equals("agent"));
            case CANCEL -> cancel(existingOrNew(name, pass), "A person cancelled it", words, pass);
            case REJECT -> cancel(existingOrNew(name, pass), "A person rejected it", words, pass);
            case ACCEPT -> accept(existing(name), command.value(), pass) + " is accepted.";
            case REQUEST_CHANGES ->
                tell(existing(name), new Event.Message(required(words), false), pass) + " has your message.";
            case STEER -> steer(name, required(words), pass) + " has your message.";
            case STOP -> {
                stop(session(name).orElseGet(() -> existing(name)), words);
                yield DONE;
            }
            case PARK_REVIEW ->
                quietly(started(name, pass), new Event.Park(words.isBlank() ? "It was parked for review." : words));
            case ADVANCE -> quietly(started(name, pass), new Event.SkipStage());
            case EDIT_ITEM -> edit(started(name, pass), command.fields(), pass);
            case ADD_STAGE ->
                quietly(
                        started(name, pass),
                        new Event.AddStage(ProposedOrder.task(command.fields(), pass.snapshot, runtimes.get())));
            case REREAD -> reread(existing(name));
            case REORDER -> reorder(started(name, pass), number(command.value(), 0));
        };
    }

    private String run(Order order, Pass pass) {
        if (retried(order, pass).isPresent()) {
            return order.id() + " is back in line already.";
        }
        String id = request(order, new Event.Start());
        if (order.state().equals("running") || order.state().equals("landing")) {
            return id + " is " + order.state() + " already.";
        }
        Hold hold = order.hold();
        return hold == null || hold.kind() == Hold.Kind.START
                ? id + " is in line, and starts when its turn comes."
                : id + " has begun, and waits: " + hold.reason();
    }

    private String cancel(Order order, String deed, String words, Pass pass) {
        retried(order, pass)
                .ifPresentOrElse(
                        todo -> editor.editAsAsked(
                                pass.snapshot.backlog(), backlog -> TodoEdits.addTag(backlog, todo.id(), Todo.HOLD)),
                        () -> request(
                                order, new Event.Cancel(deed + (words.isBlank() ? "." : ": " + words.strip()), true)));
        hint(order, words);
        return order.id() + " is cancelled. Its work is kept; to go on with it, type: noodle retry " + order.id();
    }

    /** The order's next session is told these words, whenever that is. */
    private void hint(Order order, String words) {
        if (!words.isBlank()) {
            live.apply(order.id(), new Event.Hint(words));
        }
    }

    private String quietly(Order order, Event.Request request) {
        request(order, request);
        return DONE;
    }

    /** Read on the loop's thread, so that an accept which comes next finds the new work. */
    private String reread(Order order) {
        if (order.step() == Order.Step.CHECKS && order.begun()) {
            live.apply(order.id(), new Event.Reread(new BranchDiff(repo, order, repo.tip(order)).work()));
        }
        return DONE;
    }

    private String reorder(Order order, int place) {
        List<String> ids = new ArrayList<>(live.all().stream().map(Order::id).toList());
        ids.remove(order.id());
        ids.add(Math.min(place, ids.size()), order.id());
        state.rank = List.copyOf(ids);
        live.arrange(ids);
        return DONE;
    }

    /** Gives the order's id. */
    private String request(Order order, Event.Request request) {
        Transitions.refusal(order, request).ifPresent(refusal -> {
            throw new BadInput(refusal);
        });
        live.apply(order.id(), request);
        return order.id();
    }

    private Optional<Order> find(String name) {
        return live.find(name).or(() -> reconciler.orderOf(OrderBrief.todoIn(name)));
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
    private void retry(String name, String words, Pass pass) {
        Optional<Order> order = find(name);
        if (order.isPresent()
                && (order.get().assignment().todo() == null || order.get().step() != Order.Step.CLOSED)) {
            request(order.get(), new Event.Retry());
            hint(order.get(), words);
            return;
        }
        if (order.isPresent() && !reconciler.claims(order.get())) {
            throw new BadInput(pass.snapshot
                    .backlog()
                    .find(requireNonNull(order.get().assignment().todo()).id())
                    .filter(todo -> pass.factory.ahead(order.get(), todo))
                    .map(todo -> "An earlier part of its plan was reverted, and comes first. Type: noodle retry "
                            + todo.id())
                    .orElse("The todo of " + name + " is gone. Put it back, and the order goes on."));
        }
        Todo todo = todo(
                order.map(found -> requireNonNull(found.assignment().todo()).id())
                        .orElse(name),
                pass);
        List<String> tags = STOPPING.stream().filter(todo::hasTag).toList();
        if (tags.isEmpty() || todo.done()) {
            throw new BadInput("Todo " + todo.id()
                    + (todo.done()
                            ? " is done. Untick it to have it worked again."
                            : " has not failed, so there is nothing to retry."));
        }
        editor.editAsAsked(pass.snapshot.backlog(), backlog -> {
            // With no order to keep the message, the todo does.
            Backlog told = order.isPresent() || words.isBlank()
                    ? backlog
                    : TodoEdits.reword(
                            backlog, todo.id(), todo.title(), (todo.details().strip() + "\n\n" + words).strip());
            return untagged(told, todo, tags);
        });
        order.ifPresent(closed -> hint(closed, words));
    }

    private static Backlog untagged(Backlog backlog, Todo todo, List<String> tags) {
        Backlog edited = backlog;
        for (String tag : tags) {
            edited = TodoEdits.removeTag(edited, todo.id(), tag);
        }
        return edited;
    }

    /** The todo goes on hold, so that nothing asks for a person, and nothing starts. */
    private String dismiss(String name, Pass pass) {
        Optional<Order> order = find(name);
        order.flatMap(found -> Transitions.refusal(found, new Event.Dismiss())).ifPresent(refusal -> {
            throw new BadInput(refusal);
        });
        Optional<Todo> todo = order.isEmpty()
                ? Optional.of(todo(name, pass))
                : order.filter(reconciler::claims)
                        .map(found -> found.assignment().todo())
                        .flatMap(ref -> pass.snapshot.backlog().find(ref.id()));
        List<String> tags = List.of(Todo.FAILED, Todo.BLOCKED);
        if (order.isEmpty() && tags.stream().noneMatch(todo.orElseThrow()::hasTag)) {
            throw new BadInput("Todo " + todo.orElseThrow().id() + " has not failed, so there is nothing to dismiss.");
        }
        todo.filter(found -> !found.done())
                .ifPresent(found -> editor.editAsAsked(
                        pass.snapshot.backlog(),
                        backlog -> TodoEdits.addTag(untagged(backlog, found, tags), found.id(), Todo.HOLD)));
        String id = order.map(found -> request(found, new Event.Dismiss())).orElse(name);
        return id + " is dismissed. To take it up again, type: noodle retry " + id;
    }

    private String accept(Order order, String patch, Pass pass) {
        Optional<Plan> changed = Optional.ofNullable(order.assignment().plan())
                .filter(ref -> order.holds(Hold.Kind.PLAN))
                .flatMap(ref -> pass.snapshot.plans().get(ref.name()))
                .filter(plan -> plan.whyNot(pass.config().plansNeedApproval()).isEmpty());
        if (changed.isPresent() && order.running().isEmpty()) {
            live.apply(order.id(), pass.factory.replanned(order, changed.get()));
        } else {
            request(order, new Event.Accept(patch.isEmpty() ? null : patch));
        }
        return order.id();
    }

    private String steer(String name, String words, Pass pass) {
        if (name.equals(Snapshot.SCHEDULER) && find(name).isEmpty()) {
            if (pass.snapshot.scheduler().isEmpty()) {
                throw new BadInput("This project has no scheduling agent to steer.");
            }
            scheduler.steer(words);
            return name;
        }
        return tell(session(name).orElseGet(() -> started(name, pass)), new Event.Message(words, true), pass);
    }

    private String tell(Order order, Event.Message message, Pass pass) {
        return request(order, retried(order, pass).isPresent() ? new Event.Hint(message.text()) : message);
    }

    /** The todo of a closed order that has been retried and has yet to come back, as while it waits for the team's sync. */
    private Optional<Todo> retried(Order order, Pass pass) {
        return Optional.ofNullable(order.assignment().todo())
                .filter(ref -> order.step() == Order.Step.CLOSED && reconciler.claims(order))
                .flatMap(ref -> pass.snapshot.backlog().find(ref.id()))
                .filter(todo -> !todo.done() && STOPPING.stream().noneMatch(todo::hasTag))
                .filter(todo -> pass.team.holder(todo).isEmpty());
    }

    private Optional<Order> session(String id) {
        return live.all().stream()
                .filter(order -> order.sessions().contains(id))
                .findFirst();
    }

    /** Parked first, or its stage would only start again. */
    void stop(Order order, String reason) {
        request(order, new Event.Park(reason.isBlank() ? "A person stopped its session." : reason));
        order.sessions().forEach(stopSession);
    }

    /** Fields that the command leaves out stay as they are. */
    private String edit(Order order, JsonNode command, Pass pass) {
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
        return quietly(order, new Event.EditStage(old.phase() == null ? task : task.forPhase(old.phase())));
    }

    private static String required(String words) {
        if (words.isBlank()) {
            throw new BadInput("The message is empty.");
        }
        return words;
    }

    static int number(String value, int least) {
        if (!value.matches("\\d{1,6}") || Integer.parseInt(value) < least) {
            throw new BadInput("The value must be a whole number from " + least + ", and is \"" + value + "\".");
        }
        return Integer.parseInt(value);
    }
}
