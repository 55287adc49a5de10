package dev.noodle.team;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.config.Config;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Hashes;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.files.TextFiles;
import dev.noodle.repo.ProjectRepo;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/**
 * This clone as one of those that hold claims. It works out what they should be, given its wishes.
 *
 * <p>No clone compares its clock with another's. A claim has lapsed when this clone has seen it stay the same for the
 * whole of its timeout.
 */
final class Claimant {
    /** A person may take days to review or to answer, and their loop need not run meanwhile. */
    private static final Duration WHILE_WAITING = Duration.ofDays(7);

    private static final int RENEWALS = 4;

    final String id;
    private final ProjectRepo repo;
    private final String holder;
    private final Path file;

    /** When each claim of the others was first seen as it is now, by its hash. Runs may be short, so it is stored. */
    private Map<String, Instant> seen;

    private record Seen(Map<String, Instant> claims) {}

    Claimant(ProjectRepo repo) {
        this.repo = repo;
        // In the git folder, because deleting .noodle must lose no claim. The path tells a copy from its original.
        Path own = repo.repository().place().commonDir().resolve("noodle-clone");
        if (TextFiles.read(own).orElse("").isBlank()) {
            AtomicFiles.write(own, UUID.randomUUID() + "\n");
        }
        id = Hashes.brief(TextFiles.read(own).orElseThrow() + repo.project().root());
        holder = repo.repository().committer().name();
        file = repo.project().runtime("claims-seen.json");
        seen = Json.parseFile(file)
                .filter(json -> json.path("claims").isObject())
                .flatMap(json -> JsonRecords.read(json, Seen.class))
                .map(Seen::claims)
                .orElse(Map.of());
    }

    /** How long the remote may be left alone, if no claim is to lapse. */
    static Duration patience(Config.Git settings) {
        return settings.claimTimeout().dividedBy(RENEWALS);
    }

    /** {@code fetched} and {@code backlog} are the remote's, as of a moment ago. */
    Claims next(Claims fetched, Backlog backlog, Wishes wishes, Instant now) {
        watch(fetched, now);
        Map<ClaimSubject, Claim> wanted = new LinkedHashMap<>();
        wishes.claims().forEach((subject, work) -> wanted.put(subject.current(backlog), claim(subject, work, now)));
        Map<ClaimSubject, Claim> next = new LinkedHashMap<>();
        fetched.bySubject(backlog).forEach((subject, claim) -> {
            Claim own = wanted.get(subject);
            if (!claim.checkout().equals(id)) {
                if (now.isBefore(seen.getOrDefault(hash(claim), now).plus(claim.timeout()))) {
                    next.put(subject, claim);
                }
            } else if (own != null) {
                boolean stands = own.equals(claim.renewedAt(now))
                        && !claim.olderThan(claim.timeout().dividedBy(RENEWALS), now);
                next.put(subject, stands ? claim : own);
            }
        });
        wanted.forEach(next::putIfAbsent);
        // That is how the others get at a todo whose holder is away for days.
        next.entrySet()
                .removeIf(entry -> entry.getValue().waiting()
                        && entry.getKey()
                                .in(backlog)
                                .filter(todo -> todo.hasTag(Todo.HOLD))
                                .isPresent());
        return new Claims(List.copyOf(next.values()), runs(fetched, wishes));
    }

    private Claim claim(ClaimSubject subject, Wishes.Work work, Instant now) {
        Duration timeout = repo.config().git().claimTimeout();
        return new Claim(
                subject,
                work.order(),
                id,
                holder,
                work.waiting(),
                work.waiting() ? Collections.max(List.of(timeout, WHILE_WAITING)) : timeout,
                now);
    }

    private Map<String, Claims.SkillRun> runs(Claims fetched, Wishes wishes) {
        Map<String, Claims.SkillRun> runs = new TreeMap<>(fetched.runs());
        wishes.skills().forEach((skill, due) -> {
            Claims.SkillRun last = runs.get(skill);
            if (last == null || last.over(due.trigger(), due.since())) {
                runs.put(
                        skill,
                        new Claims.SkillRun(
                                due.since(),
                                last == null ? ZoneId.systemDefault().getId() : last.zone(),
                                id));
            }
        });
        return runs;
    }

    private void watch(Claims fetched, Instant now) {
        Map<String, Instant> still = new TreeMap<>();
        fetched.claims().stream()
                .filter(claim -> !claim.checkout().equals(id))
                .map(Claimant::hash)
                .forEach(hash -> still.put(hash, Collections.min(List.of(seen.getOrDefault(hash, now), now))));
        if (!still.equals(seen)) {
            seen = still;
            AtomicFiles.write(file, JsonRecords.write(new Seen(still)));
        }
    }

    private static String hash(Claim claim) {
        return Hashes.brief(JsonRecords.write(claim));
    }
}
