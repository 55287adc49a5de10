package dev.noodle.notices;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * What has been told, and what each channel has yet to deliver. Both are in one file, so that a crash can neither lose
 * a notice nor make it news again.
 */
final class Outbox {
    private static final Duration KEPT = Duration.ofDays(1);
    private static final Duration LATE = Duration.ofMinutes(1);
    private static final int MAX_PENDING = 1000;

    private final Path file;
    private final Clock clock;
    private final Consumer<String> warn;
    private final List<Told> told = new ArrayList<>();
    private final List<Pending> pending = new ArrayList<>();
    private Saved written;

    private record Told(String subject, String key) {}

    /** {@code subject} is empty for a notice of something that has happened, which never goes out of date. */
    record Pending(String channel, String subject, Notice notice, Instant at) {}

    private record Saved(List<Told> told, List<Pending> pending) {}

    Outbox(Path file, Clock clock, Consumer<String> warn) {
        this.file = file;
        this.clock = clock;
        this.warn = warn;
        written = Json.parseFile(file)
                .filter(json -> json.has("told") && json.has("pending"))
                .flatMap(json -> JsonRecords.read(json, Saved.class))
                .orElse(new Saved(List.of(), List.of()));
        told.addAll(written.told());
        pending.addAll(written.pending());
    }

    /** Takes in the concerns that are news, and forgets the subjects that are gone. */
    synchronized void update(
            List<KeyedNotice> concerns, Predicate<String> there, List<String> channels, UnaryOperator<String> mask) {
        told.removeIf(mark -> !there.test(mark.subject()));
        Instant late = clock.instant().minus(LATE);
        pending.removeIf(item -> !item.subject().isEmpty()
                && !there.test(item.subject())
                && item.at().isBefore(late));
        for (KeyedNotice concern : concerns) {
            Told mark = new Told(concern.subject(), concern.key());
            if (!told.contains(mark)) {
                boolean known = mark.key().startsWith(KeyedNotice.SHARED)
                        && told.stream().anyMatch(other -> other.key().equals(mark.key()));
                told.removeIf(
                        old -> old.subject().equals(mark.subject()) && old.key().startsWith(KeyedNotice.PASSING));
                told.add(mark);
                if (!known) {
                    queue(mark.subject(), concern.notice().safe(mask), channels);
                }
            }
        }
        save();
    }

    synchronized void add(Notice notice, List<String> channels, UnaryOperator<String> mask) {
        queue("", notice.safe(mask), channels);
        save();
    }

    private void queue(String subject, Notice notice, List<String> channels) {
        channels.forEach(channel -> pending.add(new Pending(channel, subject, notice, clock.instant())));
        pending.subList(0, Math.max(0, pending.size() - MAX_PENDING)).clear();
    }

    /** Whatever comes up about it next is news. */
    synchronized void forget(String subject) {
        told.removeIf(mark -> mark.subject().equals(subject));
        save();
    }

    synchronized List<Pending> pending(String channel) {
        Instant oldest = clock.instant().minus(KEPT);
        pending.removeIf(item -> item.at().isBefore(oldest));
        return pending.stream().filter(item -> item.channel().equals(channel)).toList();
    }

    synchronized void done(List<Pending> items) {
        items.forEach(pending::remove);
        save();
    }

    /** A full disk is just when a person must be told, so it stops no notice. */
    private void save() {
        Saved now = new Saved(List.copyOf(told), List.copyOf(pending));
        try {
            if (!now.equals(written)) {
                AtomicFiles.write(file, JsonRecords.write(now));
                written = now;
            }
        } catch (UncheckedIOException | BadInput e) {
            warn.accept("Notices could not be written down, so a restart may send some again: " + Failures.describe(e));
        }
    }
}
