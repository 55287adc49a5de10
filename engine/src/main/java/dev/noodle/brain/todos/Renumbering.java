package dev.noodle.brain.todos;

import dev.noodle.brain.todos.Referent.Kind;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** What became of the ids between two versions of a backlog. */
final class Renumbering {
    private final Backlog before;
    private final Backlog now;
    private final Map<String, Todo> later;
    private final Map<String, String> former = new HashMap<>();
    private final boolean recounted;

    Renumbering(Backlog before, Backlog now) {
        this.before = before;
        this.now = now;
        later = TodoMatch.pairs(before.todos(), now.todos());
        later.forEach((id, todo) -> former.put(todo.id(), id));
        recounted = before.todos().stream()
                .anyMatch(todo -> later.containsKey(todo.id())
                        && !SharedNumbers.listed(todo).equals(SharedNumbers.listed(later.get(todo.id()))));
    }

    /** The id that a todo had, unless it is new. */
    Optional<String> formerId(String id) {
        return now.find(id).map(todo -> former.get(todo.id()));
    }

    boolean deleted(String formerId) {
        return !later.containsKey(formerId);
    }

    /** What the references of the earlier version stand for in the later one. */
    Map<String, Referent> follow(Map<String, Referent> meanings) {
        Map<String, Referent> followed = new LinkedHashMap<>();
        meanings.forEach((written, meant) -> followed.put(written, follow(written, meant)));
        return followed;
    }

    private Referent follow(String written, Referent meant) {
        return switch (meant.kind()) {
            case TODO ->
                Optional.ofNullable(later.get(meant.id()))
                        .map(Referent::of)
                        .orElseGet(() -> new Referent(Kind.GONE, meant.id(), meant.title()));
            case GONE ->
                now.todos().stream()
                        .filter(todo ->
                                !former.containsKey(todo.id()) && todo.title().equals(meant.title()))
                        .findFirst()
                        .map(Referent::of)
                        .orElse(meant);
            case UNKNOWN -> recounted || formerId(written).isPresent() ? Referent.DOUBT : Referent.of(written, now);
            case SHARED -> settledByChance(written) ? Referent.DOUBT : Referent.of(written, now);
            case DOUBT -> meant;
        };
    }

    /** Whether a shared number has one todo now only because the list was counted again. */
    private boolean settledByChance(String id) {
        return !now.isShared(id)
                && now.find(id).flatMap(todo -> todo.marker(TodoMarkdown.ID)).isEmpty()
                && recounted;
    }

    /**
     * A reference that is new in the later version. Its author saw the old numbers if a formatter ran on saving, and
     * the new ones if the editor counts along. Nobody names the todo {@code owner} itself, or one that they delete.
     */
    Referent fresh(String id, String owner) {
        Todo old = before.find(id).map(todo -> later.get(todo.id())).orElse(null);
        Todo literal = now.find(id).filter(todo -> !todo.id().equals(owner)).orElse(null);
        if (old == null || old.id().equals(owner) || old.equals(literal)) {
            return Referent.of(id, now);
        }
        if (literal == null) {
            return before.isShared(id) ? Referent.DOUBT : Referent.of(old);
        }
        return old.done() && literal.done() ? Referent.of(id, now) : Referent.DOUBT;
    }
}
