package dev.noodle.trackers.scripts;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.BacklogFile;
import dev.noodle.brain.todos.Todo;
import dev.noodle.brain.todos.TodoEdits;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.Hashes;
import dev.noodle.files.Json;
import dev.noodle.trackers.mirror.ImportedTodo;
import dev.noodle.trackers.mirror.MirrorHost;
import dev.noodle.trackers.mirror.Poller;
import dev.noodle.trackers.mirror.TicketIndex;
import dev.noodle.trackers.mirror.TicketLedger;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps the backlog and the adapter's items in agreement. A script that fails changes nothing. */
public final class ScriptMirror implements Poller.Pass {
    private static final String MARKER = "item";
    private static final TicketIndex INDEX = new TicketIndex(MARKER, ScriptMirror::decoded);
    private static final String REPORTED = "reported done";
    private static final int MOST_TRIES = 3;
    private static final Pattern TAG = Pattern.compile("#?\\p{L}[\\p{L}\\p{N}_/-]*+");
    private static final Pattern PLAN = Pattern.compile("(?:[^\\[\\]|#]*/)?(plans/[^\\[\\]|#]+?)(?:\\.md)?");

    private final MirrorHost host;
    private final AdapterScripts scripts;
    private List<String> warnings = List.of();

    public ScriptMirror(MirrorHost host, AdapterScripts scripts) {
        this.host = host;
        this.scripts = scripts;
    }

    /** What {@code noodle todo add} does where there is an adapter. Nothing, if it has no {@code add} script. */
    public static Optional<String> add(AdapterScripts scripts, Project project, Config config, String text) {
        String[] parts = text.strip().split("\\R", 2);
        ObjectNode json = Json.object().put("title", parts[0]).put("section", "");
        if (parts.length == 2) {
            json.put("description", parts[1].strip());
        }
        return scripts.runIfThere("add", "", Json.line(json) + "\n").map(printed -> {
            String id = printed.strip()
                    .lines()
                    .reduce((earlier, later) -> later)
                    .orElse("")
                    .strip();
            json.remove("section");
            SyncOutput listing = SyncOutput.read(Json.line(json.put("id", id)));
            SyncOutput.Item item = listing.items().get(id);
            if (item == null) {
                throw new BadInput(
                        "The backlog's add script printed no id. The item comes with the next sync, if it was added.");
            }
            BacklogFile file = BacklogFile.of(project, config);
            file.edit(backlog -> INDEX.find(backlog, id).isPresent()
                            || listing.echoesOf(backlog).contains(id)
                    ? backlog
                    : adopt(backlog, item));
            return INDEX.find(file.read(), id).map(Todo::id).orElse(id);
        });
    }

    @Override
    public List<String> run(boolean full) {
        if (host.config().adapter() == null) {
            return List.of();
        }
        if (!full) {
            return warnings;
        }
        // A script that reads the backlog's own file must have read the version that its lines are compared with.
        SyncOutput listing;
        Backlog before;
        int tries = 0;
        do {
            before = host.backlog();
            listing = SyncOutput.read(scripts.run("sync", "", ""));
        } while (!host.backlog().text().equals(before.text())
                && !listing.echoesOf(before).isEmpty()
                && ++tries < MOST_TRIES);
        List<String> found = new ArrayList<>(listing.problems());
        if (tries < MOST_TRIES) {
            reconcile(listing, before, found);
        }
        warnings = List.copyOf(found);
        return warnings;
    }

    private void reconcile(SyncOutput listing, Backlog before, List<String> found) {
        Backlog now = host.backlog();
        Map<String, Todo> linked = INDEX.all(now);
        Set<String> older = INDEX.all(before).keySet();
        linked.forEach((id, todo) -> {
            // The listing may be from before an item that was added while the script ran.
            if (older.contains(id) || listing.items().containsKey(id)) {
                attempt(id, found, () -> follow(id, todo, listing));
            }
        });
        Set<String> echoes = listing.echoesOf(before);
        echoes.addAll(listing.echoesOf(now));
        for (SyncOutput.Item item : listing.items().values()) {
            if (!item.done() && !linked.containsKey(item.id()) && !echoes.contains(item.id())) {
                attempt(item.id(), found, () -> {
                    forget(ledger(item.id()));
                    host.edit(backlog -> INDEX.all(backlog).containsKey(item.id()) ? backlog : adopt(backlog, item));
                });
            }
        }
    }

    private static void attempt(String id, List<String> warnings, Runnable step) {
        try {
            step.run();
        } catch (BadInput e) {
            warnings.add("Item " + id + ": " + Failures.describe(e));
        }
    }

    private void follow(String id, Todo todo, SyncOutput listing) {
        SyncOutput.Item item = listing.items().get(id);
        boolean open = item != null && !item.done();
        if (item == null && !listing.problems().isEmpty() && !todo.done()) {
            return;
        }
        TicketLedger ledger = ledger(id);
        if (todo.done() && open && ledger.has(TicketLedger.CLOSED)) {
            INDEX.edit(host, id, ImportedTodo::reopen);
            forget(ledger);
        } else if (todo.done() && !ledger.has(TicketLedger.CLOSED)) {
            if (!ledger.has(REPORTED) && (item == null || open)) {
                scripts.run("done", id, "");
                ledger.add(REPORTED);
            }
            // Only an item that was seen to be gone can come back. A done script may do nothing, or take its time.
            ledger.set(
                    TicketLedger.CLOSED,
                    !open && (item != null || listing.problems().isEmpty()));
        } else if (!todo.done() && item == null && !ledger.has(TicketLedger.CLOSED)) {
            INDEX.edit(host, id, (backlog, now) -> ImportedTodo.hold(backlog, now.id(), "not listed"));
        } else if (!todo.done() && item != null && item.done() && !ledger.has(TicketLedger.CLOSED)) {
            INDEX.edit(
                    host, id, (backlog, now) -> TodoEdits.tick(ImportedTodo.hold(backlog, now.id(), null), now.id()));
            ledger.add(TicketLedger.CLOSED);
        } else if (!todo.done() && item != null && open) {
            forget(ledger);
            update(item, todo, ledger);
        }
    }

    private void update(SyncOutput.Item item, Todo todo, TicketLedger ledger) {
        String renamed = "renamed " + Hashes.brief(item.title() + "\n" + todo.title());
        if (item.text().renamedHere(todo) && !ledger.has(renamed)) {
            ObjectNode json = Json.object()
                    .put("title", ImportedTodo.unescaped(todo.title()))
                    .put("section", todo.section());
            scripts.runIfThere("edit", item.id(), Json.line(json) + "\n");
            ledger.add(renamed);
        }
        BiFunction<Backlog, Todo, Backlog> change =
                (backlog, now) -> ImportedTodo.hold(item.text().update(backlog, now.id()), now.id(), null);
        Backlog backlog = host.backlog();
        if (!change.apply(backlog, todo).text().equals(backlog.text())) {
            INDEX.edit(host, item.id(), change);
        }
    }

    private static void forget(TicketLedger ledger) {
        ledger.set(REPORTED, false);
        ledger.set(TicketLedger.CLOSED, false);
    }

    private static Backlog adopt(Backlog backlog, SyncOutput.Item item) {
        TodoEdits.Added added = item.text().addTo(backlog, MARKER, URLEncoder.encode(item.id(), UTF_8));
        Backlog edited = added.backlog();
        for (String tag : Json.texts(item.json().path("tags"))) {
            edited = TAG.matcher(tag).matches() ? TodoEdits.addTag(edited, added.id(), tag) : edited;
        }
        Matcher plan = PLAN.matcher(item.json().path("plan").asText());
        return plan.matches() ? TodoEdits.linkPlan(edited, added.id(), plan.group(1)) : edited;
    }

    private static String decoded(String value) {
        try {
            return URLDecoder.decode(value, UTF_8);
        } catch (IllegalArgumentException typedByHand) {
            return value;
        }
    }

    private TicketLedger ledger(String id) {
        return new TicketLedger(host, MARKER + "-" + id);
    }
}
