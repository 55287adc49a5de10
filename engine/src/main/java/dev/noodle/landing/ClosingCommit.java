package dev.noodle.landing;

import static java.util.Objects.requireNonNull;

import dev.noodle.brain.notes.BugNotes;
import dev.noodle.brain.notes.NotePaths;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.brain.todos.TodoEdits;
import dev.noodle.brain.todos.TodoMatch;
import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.orders.Ending;
import dev.noodle.orders.Event;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.protocol.LocalPaths;
import dev.noodle.repo.ProjectRepo;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Builds the ordinary commit that records an order which won't land: its todo's tag, its protocol, and a bug note. */
final class ClosingCommit {
    private ClosingCommit() {}

    static Candidate.Built build(ProjectRepo repo, Order order, String onto) {
        Repository repository = repo.repository();
        Ending ending = requireNonNull(order.ending());
        Tree before = repository.tree(onto);
        Tree tree = tagged(repo, before, order, ending);
        String newNote = null;
        boolean shown = ending.kind() == Ending.Kind.FAILED || ending.kind() == Ending.Kind.BLOCKED;
        if (shown
                && !repo.layout()
                        .recorded(before, order.id())
                        .map(Order::history)
                        .equals(Optional.of(order.history()))) {
            Tree own = repository
                    .tip(order.assignment().branch())
                    .map(repository::tree)
                    .orElseGet(repository::emptyTree);
            tree = repo.withProtocol(repo.layout().withProtocolOf(tree, own, order.id()), order.closed());
            if (ending.kind() == Ending.Kind.FAILED) {
                Map<String, byte[]> notes = bugNotes(repo, tree);
                BugNotes.Recorded note = BugNotes.record(
                        notes,
                        new LocalPaths(repo.project(), order.id(), repo.secrets()).without(ending.cause()),
                        order.id(),
                        order.assignment().title(),
                        repo.clock().instant());
                tree = tree.with(repo.layout().inBrain(note.path()), note.bytes(notes));
                newNote = note.isNew() ? repo.config().brain().dir() + "/" + note.path() : null;
            }
        }
        String commit = tree.id().equals(before.id())
                ? onto
                : repository.commitTree(tree, List.of(onto), CommitStyle.closing(order));
        return new Candidate.Built(commit, null, null, new Lander.Answer(order.id(), new Event.Finished(), newNote));
    }

    private static Tree tagged(ProjectRepo repo, Tree tree, Order order, Ending ending) {
        String tag = switch (ending.kind()) {
            case FAILED -> Todo.FAILED;
            case BLOCKED -> Todo.BLOCKED;
            case HELD -> Todo.HOLD;
            case CANCELLED, LANDED, EMPTY -> null;
        };
        OrderBrief.TodoRef ref = order.assignment().todo();
        if (tag == null || ref == null) {
            return tree;
        }
        Backlog backlog = repo.backlog(tree);
        return TodoMatch.follow(ref.id(), ref.text(), backlog, backlog)
                .filter(todo -> !todo.done())
                .map(todo -> repo.with(tree, TodoEdits.addTag(backlog, todo.id(), tag)))
                .orElse(tree);
    }

    static Map<String, byte[]> bugNotes(ProjectRepo repo, Tree tree) {
        Map<String, byte[]> notes = new TreeMap<>();
        tree.files(repo.layout().inBrain("bugs"), NotePaths::isMarkdown)
                .forEach((path, bytes) -> notes.put("bugs/" + path, bytes));
        return notes;
    }
}
