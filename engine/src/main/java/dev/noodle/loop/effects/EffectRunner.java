package dev.noodle.loop.effects;

import static java.util.Objects.requireNonNull;

import dev.noodle.files.Failures;
import dev.noodle.landing.Lander;
import dev.noodle.orders.Effect;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.WorktreeShell;
import dev.noodle.workspace.Workspaces;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Carries out the orders' effects away from the loop's thread, and sends back what came of them. */
public final class EffectRunner {
    private final ProjectRepo repo;
    private final Workspaces workspaces;
    private final StageRunner sessions;
    private final Lander lander;
    private final KeyedExecutor executor;
    private final Feedback feedback;
    private final GateSlots gateSlots = new GateSlots();
    private final Map<String, Order> early = new LinkedHashMap<>();
    private boolean opened;
    private boolean stopping;

    /** The way back to the loop. It may be called from any thread. */
    public interface Feedback {
        void send(String order, Event event);

        void warn(String text);
    }

    public EffectRunner(
            ProjectRepo repo, StageRunner sessions, Lander lander, KeyedExecutor executor, Feedback feedback) {
        this.repo = repo;
        this.sessions = sessions;
        this.lander = lander;
        this.executor = executor;
        this.feedback = feedback;
        workspaces = new Workspaces(repo);
    }

    public void perform(Order order, Effect effect) {
        if (effect instanceof Effect.StartSession start) {
            repo.jobs().allow(order.id());
            sessions.start(order, start.stage());
        } else if (effect instanceof Effect.AdoptSession adopt) {
            sessions.adopt(order, adopt.stage());
        } else if (effect instanceof Effect.Interrupt) {
            interrupt(order);
        } else if (effect instanceof Effect.RunGates && !stopping) {
            repo.jobs().allow(order.id());
            answer(
                    order,
                    () -> gateSlots.holding(
                            () -> repo.config().concurrency().maxConcurrency(), () -> workspaces.gate(order)));
        } else if (effect instanceof Effect.Land && !opened) {
            early.put(order.id(), order);
        } else if (effect instanceof Effect.Land && !stopping) {
            lander.submit(order);
        } else if (effect instanceof Effect.WriteProtocol) {
            record(order);
        } else if (effect instanceof Effect.Close) {
            close(order);
        } else if (effect instanceof Effect.Release) {
            answer(order, () -> {
                repo.jobs().allow(order.id());
                workspaces.release(order).forEach(feedback::warn);
                return new Event.Finished();
            });
        }
    }

    /** Nothing lands before this, so that a cancel which was left while the loop was stopped comes in time. */
    public void open() {
        opened = true;
        early.values().forEach(lander::submit);
        early.clear();
    }

    public void record(Order order) {
        executor.run(order.id(), () -> workspaces.record(order));
    }

    private void interrupt(Order order) {
        repo.jobs().cancel(order.id());
        order.running()
                .forEach(stage -> sessions.stop(
                        requireNonNull(order.stages().get(stage).session()).id()));
        if (early.remove(order.id()) != null) {
            feedback.send(order.id(), new Event.Interrupted(null));
        } else if (order.step() == Order.Step.LANDING) {
            lander.withdraw(order.id());
        }
    }

    private void close(Order order) {
        executor.run(order.id(), () -> {
            try {
                workspaces.record(order);
                lander.submit(order);
            } catch (RuntimeException e) {
                feedback.send(order.id(), new Event.Stalled(Failures.describe(e)));
            }
        });
    }

    private void answer(Order order, Supplier<Event> step) {
        executor.run(order.id(), () -> {
            Event result;
            try {
                result = step.get();
            } catch (WorktreeShell.Cancelled e) {
                result = new Event.Interrupted(null);
            } catch (RuntimeException e) {
                result = new Event.Stalled(Failures.describe(e));
            }
            feedback.send(order.id(), result);
        });
    }

    /** Ends all that runs. Gates and landings that were due are taken up again at the next start. */
    public void stop(List<Order> orders) {
        stopping = true;
        repo.jobs().stop();
        orders.stream().filter(order -> !order.running().isEmpty()).forEach(this::interrupt);
        executor.run(".lander", lander::stop);
    }
}
