package dev.noodle.control;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.BacklogFile;
import dev.noodle.brain.todos.Todo;
import dev.noodle.files.BadInput;
import dev.noodle.files.Excerpts;
import dev.noodle.files.FailureText;
import dev.noodle.files.Programs;
import dev.noodle.history.LandingHistory;
import dev.noodle.landing.RevertCommit;
import dev.noodle.landing.RevertOrder;
import dev.noodle.markdown.Markdown;
import dev.noodle.orders.Event;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Task;
import dev.noodle.repo.OrderBranchHistory;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.Reverts;
import dev.noodle.schedule.WorkplaceSection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A person's wish to take a landing out again: what it comes to, and what to tell them of the outcome. */
public final class RequestedRevert {
    private final ProjectRepo repo;
    private final Order order;
    private final RevertCommit commit;

    /** If it is not {@code ok}, nothing has changed. {@code output} is that of a gate that failed. */
    public record Outcome(boolean ok, String message, String output) {}

    private RequestedRevert(RevertCommit commit) {
        this.commit = commit;
        repo = commit.repo();
        order = commit.order();
    }

    /** {@code name} is an order's id or a todo's number. Where there is nothing to revert, it is a {@link BadInput}. */
    public static RequestedRevert of(ProjectRepo repo, String name, String reason) {
        LandingHistory.Entry entry = LandingHistory.of(repo)
                .named(name, true)
                .orElseThrow(() ->
                        new BadInput("No order " + name + " has landed on " + repo.target() + ". See: noodle report"));
        String id = entry.order().id();
        if (entry.revert() != null) {
            throw new BadInput(id + " was reverted already, by "
                    + Excerpts.commit(entry.revert().id()) + ".");
        }
        RevertCommit commit = LandingHistory.of(repo)
                .landing(id)
                .map(landing -> new RevertCommit(
                        repo, entry.order(), landing.commit().id(), landing.before(), landing.after(), reason.strip()))
                .filter(found -> !found.paths().isEmpty())
                .orElseThrow(
                        () -> new BadInput(
                                repo.repository()
                                                .commit(entry.commit())
                                                .trailer(OrderBranchHistory.REBASED)
                                                .isPresent()
                                        ? "The commits of " + id
                                                + " were rearranged by a rebase, and can't be told from others. Revert them with git."
                                        : id
                                                + " changed only plans or todos, so there is no work to take out. Edit those instead."));
        return new RequestedRevert(commit);
    }

    public RevertCommit commit() {
        return commit;
    }

    /** Where that takes a pull request: begins the order that opens it. */
    public Order asOrder() {
        refusal().ifPresent(outcome -> {
            throw new BadInput(outcome.message());
        });
        return RevertOrder.begin(
                commit,
                order.stages().stream()
                        .map(Stage::task)
                        .filter(task -> !task.readOnly())
                        .findFirst()
                        .map(task -> Task.of(task.skill()))
                        .orElse(Task.of("execute")));
    }

    /** Why only an agent could make the revert, if so. */
    public Optional<Outcome> refusal() {
        return commit.refusalOn(repo.tip()).map(this::outcome);
    }

    /** Adds a todo for the revert, and says so. Its landing then does what the revert would have done. */
    public String handToAgent() {
        Optional<Todo> asked = BacklogFile.of(repo.project(), repo.config()).read().inWorkOrder().stream()
                .filter(todo -> todo.marker(Reverts.MARKER).equals(Optional.of(order.id())))
                .findFirst();
        if (asked.isPresent()) {
            throw new BadInput("Todo " + asked.get().id() + " asks for that already.");
        }
        String text = Stream.of(
                        "Revert " + order.id() + ": " + order.assignment().title() + " <!-- " + Reverts.MARKER + ":"
                                + order.id() + " -->\n" + Reverts.sentence(commit.landing()),
                        commit.reason().isEmpty()
                                ? ""
                                : "The reason:\n\n"
                                        + Markdown.fencedAndTrimmed(commit.reason())
                                                .strip(),
                        "Take out what that order changed, and keep later work working. Leave the backlog, the changelog and the protocols alone. Its change:\n`"
                                + WorkplaceSection.diff(
                                        repo.layout(),
                                        commit.before().substring(0, 12),
                                        commit.after().substring(0, 12))
                                + "`")
                .filter(paragraph -> !paragraph.isEmpty())
                .collect(Collectors.joining("\n\n"));
        String id = new UserActions(repo.project(), repo.config()).addTodo(text);
        return "Todo " + id + " asks an agent to revert " + order.id() + ". It runs like any other.";
    }

    /** {@code event} is the merge queue's answer. */
    public Outcome outcome(Event event) {
        String refused = order.id() + " was not reverted, and nothing has changed. ";
        String offer = "\nTo hand it to an agent, type: noodle revert --agent " + order.id()
                + (commit.reason().isEmpty() ? "" : " " + Programs.word(commit.reason()));
        if (event instanceof Event.Landed landed) {
            return new Outcome(true, done(landed.commit()), "");
        } else if (event instanceof Event.MergedGateFailed failed) {
            History.GateRun run = failed.runs().get(failed.runs().size() - 1);
            return new Outcome(
                    false,
                    refused + FailureText.explained(run.headline() + " without its work", run.output()) + offer,
                    ("$ " + run.command() + "\n" + run.output()).strip());
        } else if (event instanceof Event.LandingSetback setback) {
            return new Outcome(false, refused + setback.reason() + offer, "");
        } else if (event instanceof Event.Obstructed obstructed) {
            return new Outcome(false, refused + obstructed.reason() + " Then ask again.", "");
        }
        return new Outcome(
                false, refused + (event instanceof Event.Stalled stalled ? stalled.reason() : "It was stopped."), "");
    }

    private String done(String revert) {
        List<String> lines = new ArrayList<>(List.of(order.id() + " is reverted by " + Excerpts.commit(revert) + ": "
                + order.assignment().title()));
        Backlog backlog = repo.backlog(repo.repository().tree(revert));
        Reverts.todoOf(order, backlog).ifPresent(todo -> {
            lines.add("Todo " + todo.id() + " is open again, with #hold. To have it done anew, type: noodle retry "
                    + todo.id());
            dependants(todo, backlog)
                    .forEach(other -> lines.add("Todo " + other.id() + " is done and depends on it: " + other.title()));
        });
        if (repo.pushes(order)) {
            lines.add("The revert is only on your own " + repo.target() + ", and has yet to reach the remote.");
        }
        return String.join("\n", lines);
    }

    /** The done todos that depend on this one, also by way of each other. */
    private static List<Todo> dependants(Todo reopened, Backlog backlog) {
        List<Todo> found = new ArrayList<>(List.of(reopened));
        for (int i = 0; i < found.size(); i++) {
            Optional<Todo> needed = Optional.of(found.get(i));
            backlog.todos().stream()
                    .filter(todo -> todo.done()
                            && todo.dependsOn().stream().map(backlog::find).anyMatch(needed::equals)
                            && !found.contains(todo))
                    .forEach(found::add);
        }
        return found.subList(1, found.size());
    }
}
