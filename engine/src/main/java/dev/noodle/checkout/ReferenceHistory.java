package dev.noodle.checkout;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.TodoReferences;
import dev.noodle.files.BadInput;
import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.repo.ProjectRepo;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows the backlog's references through each save that is seen, and at first through the target's commits, since
 * the todos may have been renumbered while nobody looked.
 */
final class ReferenceHistory {
    private static final int MAX_COMMITS = 2000;
    private static final long MAX_CHARACTERS = 5_000_000;

    private record Seen(TodoReferences latest, TodoReferences.Mended mended) {}

    private final ProjectRepo repo;
    private @Nullable Seen seen;

    ReferenceHistory(ProjectRepo repo) {
        this.repo = repo;
    }

    /** Takes in the latest version. One without todos may be a file that is being saved. */
    TodoReferences.Mended see(Backlog saved) {
        if (seen != null && seen.latest().backlog().text().equals(saved.text())) {
            return seen.mended();
        }
        if (saved.todos().isEmpty()) {
            return new TodoReferences.Mended(saved, List.of());
        }
        TodoReferences latest = (seen == null ? committed(saved) : seen.latest()).next(saved);
        seen = new Seen(latest, latest.mended());
        return seen.mended();
    }

    private TodoReferences committed(Backlog saved) {
        Deque<Backlog> versions = versions(saved);
        TodoReferences references = TodoReferences.of(versions.isEmpty() ? saved : versions.pop());
        for (Backlog version : versions) {
            references = references.next(version);
        }
        return references;
    }

    /** Oldest first, from the last one that had none of the saved version's references. Ticks make no new version. */
    private Deque<Backlog> versions(Backlog saved) {
        Deque<Backlog> versions = new ArrayDeque<>();
        Set<String> named = TodoReferences.named(saved);
        Repository repository = repo.repository();
        Optional<String> tip = named.isEmpty() ? Optional.empty() : repository.tip(repo.target());
        Iterator<Repository.Commit> commits = tip.map(
                        id -> repository.firstParents(id).limit(MAX_COMMITS).iterator())
                .orElseGet(Collections::emptyIterator);
        String path = repo.layout().todos();
        Optional<Tree.Entry> lastEntry = Optional.empty();
        String lastText = "";
        long read = 0;
        while (commits.hasNext() && read < MAX_CHARACTERS) {
            Tree tree = repository.tree(commits.next().id());
            if (tree.entry(path).equals(lastEntry)) {
                continue;
            }
            lastEntry = tree.entry(path);
            String text = tree.text(path).content();
            String unticked = text.replace("[x]", "[ ]");
            if (unticked.equals(lastText)) {
                continue;
            }
            lastText = unticked;
            read += text.length();
            try {
                versions.push(text.equals(saved.text()) ? saved : Backlog.parse(text, saved.fileName()));
            } catch (BadInput unreadable) {
                repo.diagnostics().record(unreadable);
                break;
            }
            if (Collections.disjoint(named, TodoReferences.named(versions.getFirst()))) {
                break;
            }
        }
        return versions;
    }
}
