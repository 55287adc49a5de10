package dev.noodle.loop.effects;

import static java.util.Objects.requireNonNull;

import dev.noodle.landing.Lander;
import dev.noodle.loop.messages.Mailbox;
import dev.noodle.loop.messages.Message;
import dev.noodle.orders.Effect;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.WorktreeShell;
import dev.noodle.workspace.GateRunner;
import dev.noodle.workspace.Workspaces;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Carries out the orders' effects away from the loop's thread, and sends back what came of them. */
public final class EffectRunner {
    private final ProjectRepo repo;
    private final Workspaces workspaces;
    private final StageRunner stages;
    private final Supplier<Lander> lander;
    private final KeyedExecutor executor;
    private final Mailbox mailbox;
    private final GateRunner trials;
    private final Map<String, Order> early = new LinkedHashMap<>();
    private boolean opened;
    private boolean stopping;

    public EffectRunner(
            ProjectRepo repo,
            StageRunner stages,
            GateRunner trials,
            Supplier<Lander> lander,
            KeyedExecutor executor,
            Mailbox mailbox) {
        this.repo = repo;
        this.stages = stages;
        this.trials = trials;
        this.lander = lander;
        this.executor = executor;
        this.mailbox = mailbox;
        workspaces = new Workspaces(repo);
    }

    public void perform(Order order, Effect effect) {
        if (effect instanceof Effect.AdoptSession adopt) {
            stages.adopt(order, adopt.stage());
        } else if (effect instanceof Effect.Interrupt) {
            interrupt(order);
        } else if (effect instanceof Effect.RunGates) {
            gate(order);
        } else if (effect instanceof Effect.Land) {
            land(order);
        } else if (effect instanceof Effect.WriteProtocol) {
            record(order);
        } else if (effect instanceof Effect.Close) {
            close(order);
        } else if (effect instanceof Effect.Release) {
            answer(order, () -> {
                repo.jobs().allow(order.id());
                workspaces.release(order).forEach(mailbox::warn);
                return new Event.Finished();
            });
        } else {
            throw new IllegalArgumentException("No worker carries out " + effect);
        }
    }

    private void gate(Order order) {
        if (!stopping) {
            repo.jobs().allow(order.id());

            answer(order, () -> workspaces.gate(order, trials));
        }
    }

    private void land(Order order) {
        if (!opened) {
            early.put(order.id(), order);
        } else if (!stopping) {
            lander.get().submit(order);
        }
    }

    /** Nothing lands before this, so that a cancel which was left while the loop was stopped comes in time. */
    public void open() {
        opened = true;
        early.values().forEach(order -> lander.get().submit(order));
        early.clear();
    }

    public void record(Order order) {
        executor.run(order.id(), () -> workspaces.record(order));
    }

    private void interrupt(Order order) {
        repo.jobs().cancel(order.id());

        order.running()
                .forEach(stage -> stages.stop(
                        requireNonNull(order.stages().get(stage).session()).id()));
        if (early.remove(order.id()) != null) {
            mailbox.send(new Message.ForOrder(order.id(), new Event.Interrupted(null)));
        } else if (order.step() == Order.Step.LANDING) {
            lander.get().withdraw(order.id());
        }
    }

    private void close(Order order) {
        executor.run(order.id(), () -> {
            try {
                workspaces.record(order);
                lander.get().submit(order);
            } catch (RuntimeException e) {
                mailbox.send(new Message.ForOrder(
                        order.id(), new Event.Stalled(repo.diagnostics().record(e))));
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
                result = new Event.Stalled(repo.diagnostics().record(e));
            }
            mailbox.send(new Message.ForOrder(order.id(), result));
        });
    }

    /** Ends all that runs. Gates and landings that were due are taken up again at the next start. */
    public void stop(List<Order> orders) {
        stopping = true;
        repo.jobs().stop();
        orders.stream().filter(order -> !order.running().isEmpty()).forEach(this::interrupt);
    }
}
