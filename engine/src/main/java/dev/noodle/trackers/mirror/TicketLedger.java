package dev.noodle.trackers.mirror;

import static java.util.stream.Collectors.joining;

import dev.noodle.files.Hashes;
import dev.noodle.files.TextFiles;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What has been dealt with on one ticket, a line each, in {@code brain/tickets}. It is in git because not every tracker
 * has reactions, and a reaction can't say which version of a comment it was for.
 */
public final class TicketLedger {
    /** The ticket has been seen closed, so finding it open means that somebody reopened it. */
    public static final String CLOSED = "closed";

    private static final int LONGEST_NAME = 80;

    private final MirrorHost host;
    private final Path file;
    private final Set<String> facts = new LinkedHashSet<>();

    public TicketLedger(MirrorHost host, String key) {
        this.host = host;
        String name = key.length() <= LONGEST_NAME && key.matches("\\w[\\w-]*") ? key : Hashes.brief(key);
        file = host.brain().resolve("tickets").resolve(name + ".seen");
        TextFiles.read(file)
                .orElse("")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .forEach(facts::add);
    }

    public boolean has(String fact) {
        return facts.contains(fact);
    }

    /** The rest of each fact that starts with this word. */
    List<String> all(String word) {
        return facts.stream()
                .filter(fact -> fact.startsWith(word + " "))
                .map(fact -> fact.substring(word.length() + 1))
                .toList();
    }

    void forget(String word) {
        all(word).forEach(rest -> set(word + " " + rest, false));
    }

    public void add(String fact) {
        set(fact, true);
    }

    public void set(String fact, boolean holds) {
        if (holds ? facts.add(fact) : facts.remove(fact)) {
            host.write(file, old -> facts.stream().map(line -> line + "\n").collect(joining()));
        }
    }

    /** For something that is safe to repeat after a crash, but should not be repeated after a person undid it. */
    void once(String fact, Runnable action) {
        if (!has(fact)) {
            action.run();
            add(fact);
        }
    }
}
