package dev.noodle.loop;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.Listener;
import dev.noodle.agents.SessionRequest;
import dev.noodle.agents.SessionResult;
import dev.noodle.agents.Sessions;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Hashes;
import dev.noodle.files.Json;
import dev.noodle.landing.Site;
import dev.noodle.orders.Spend;
import dev.noodle.orders.Task;
import dev.noodle.schedule.Mise;
import dev.noodle.schedule.Route;
import dev.noodle.schedule.Snapshot;
import dev.noodle.skills.Skill;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the project's {@code schedule} skill when something has changed, and never because of its own exit. */
final class SchedulingAgent {
    private static final int MAX_RUNS = 10;

    private final Site site;
    private final Project project;
    private final Sessions sessions;
    private final Lanes lanes;
    private final Mailbox mailbox;
    private final Reader reader;
    private final Standing standing;
    private final ProviderHealth health;
    private final News news;
    private final Settling settling;
    private final BiConsumer<String, JsonNode> triggers;
    private final List<String> guidance = new ArrayList<>();
    private boolean wanted = true;
    private boolean ran;
    private boolean justRan;
    private @Nullable Backlog seen;
    private int guidanceGiven;
    private long eventsGiven;
    private long outputRead;
    private int failures;
    private @Nullable String failure;
    private Instant notBefore = Instant.EPOCH;

    SchedulingAgent(
            Site site,
            Sessions sessions,
            Lanes lanes,
            Mailbox mailbox,
            Reader reader,
            Standing standing,
            ProviderHealth health,
            News news,
            Settling settling,
            BiConsumer<String, JsonNode> triggers) {
        this.site = site;
        project = site.project();
        this.sessions = sessions;
        this.lanes = lanes;
        this.mailbox = mailbox;
        this.reader = reader;
        this.standing = standing;
        this.health = health;
        this.news = news;
        this.settling = settling;
        this.triggers = triggers;
    }

    boolean running() {
        return standing.schedulerSession != null;
    }

    /** Something that it should know of has happened, but may be a result of its own orders. */
    void wake() {
        wanted = true;
    }

    /** Something has come from outside, so its runs count from zero again. */
    void refresh() {
        wanted = true;
        failures = 0;
        standing.schedulerRuns = 0;
    }

    /** The skills or the configuration have changed, which may have mended what made it fail. */
    void mended() {
        failures = 0;
    }

    /** A change during its own run may be its own doing, which must not lift its bound. */
    private void compare(Backlog backlog) {
        String hash = backlog == seen ? standing.schedulerBacklog : Hashes.sha256(backlog.text());
        if (!Objects.equals(hash, standing.schedulerBacklog)) {
            standing.schedulerBacklog = hash;
            if (justRan) {
                wake();
            } else {
                refresh();
            }
        }
        seen = backlog;
        justRan = false;
    }

    void steer(String words) {
        guidance.add(words);
        refresh();
    }

    /** Why it does not run though it should. */
    Optional<String> problem(Config config) {
        if (wanted && failures >= config.limits().attempts()) {
            return Optional.of("The scheduling agent failed " + failures
                    + " times in a row, and waits for an edit or noodle resume: " + failure);
        }
        return Optional.of("The scheduling agent ran " + MAX_RUNS
                        + " times in a row with no change to the backlog and no outside"
                        + " event, so it is paused. Edit the backlog, or type: noodle resume")
                .filter(text -> wanted && standing.schedulerRuns >= MAX_RUNS);
    }

    boolean broken(Config config) {
        return failures >= config.limits().attempts();
    }

    void adopt(Round round) {
        String session = standing.schedulerSession;
        if (session != null) {
            Listener listener = listener(session, route(round).provider());
            lanes.run(Snapshot.SCHEDULER, () -> {
                if (!sessions.adopt(session, listener)) {
                    mailbox.execute(() -> standing.schedulerSession = null);
                }
            });
        }
    }

    void stop() {
        Optional.ofNullable(standing.schedulerSession)
                .ifPresent(session -> lanes.run(".stop", () -> sessions.stop(session)));
    }

    void tick(Round round, boolean once, Supplier<JsonNode> mise) {
        if (running() || !reader.served(outputRead)) {
            justRan = true;
            round.busy();
            return;
        }
        Optional<Skill> skill = round.snapshot.scheduler();
        if (skill.isEmpty() || !settling.settled(round)) {
            return;
        }
        compare(round.snapshot.backlog());
        if (!wanted
                || (once && ran)
                || standing.paused != null
                || round.policy.dayCapped().isPresent()
                || problem(round.config()).isPresent()
                || !round.reached(notBefore)) {
            return;
        }
        Route route = route(round);
        if (health.waitFor(route.provider(), round).isEmpty()) {
            start(round, skill.get(), route, mise.get());
        }
    }

    private static Route route(Round round) {
        return Route.of(Task.of(Snapshot.SCHEDULER), round.snapshot, Optional.empty(), List::of);
    }

    private void start(Round round, Skill skill, Route route, JsonNode mise) {
        String session = SessionFolders.newId(Snapshot.SCHEDULER, round.now);
        Config.Cap budget = round.policy.budget(Spend.NONE);
        SessionRequest request = new SessionRequest(
                session,
                route.provider(),
                route.model(),
                route.run(),
                Mise.prompt(project, skill, guidance),
                project.root(),
                SessionRunner.variables(project, Snapshot.SCHEDULER, session, skill.name(), route, project.root()),
                List.of(),
                skill.folder(),
                false,
                route.runtime(),
                null,
                budget.usd(),
                budget.tokens());
        AtomicFiles.write(project.runtime(Mise.FILE), Json.pretty(mise));
        standing.schedulerRuns++;
        standing.schedulerSession = session;
        try {
            standing.save();
        } catch (UncheckedIOException e) {
            standing.schedulerSession = null;
            throw e;
        }
        wanted = false;
        justRan = true;
        guidanceGiven = guidance.size();
        eventsGiven = news.lastHeard();
        round.busy();
        news.aboutLoop("schedule.started", "The scheduling agent started (" + route.provider() + ").");
        lanes.run(Snapshot.SCHEDULER, () -> sessions.start(request, listener(session, route.provider())));
    }

    private Listener listener(String session, String provider) {
        return result -> mailbox.execute(() -> ended(session, provider, result));
    }

    private void ended(String session, String provider, SessionResult result) {
        Instant now = Instant.now();
        standing.schedulerSession = null;
        justRan = true;
        news.spent(session, new Spend(requireNonNullElse(result.usd(), 0.0), result.tokens()));
        health.heard(provider, result, now);
        for (JsonNode event : result.events()) {
            String type = event.path("type").asText();
            news.log(type, event.path("payload"), Snapshot.SCHEDULER + " " + type);
            triggers.accept(type, event.path("payload"));
        }
        outputRead = reader.request(false);
        if (result.kind() == SessionResult.Kind.SUCCEEDED) {
            ran = true;
            failures = 0;
            // Until a run succeeds, the next one is told the same.
            guidance.subList(0, guidanceGiven).clear();
            guidanceGiven = 0;
            news.scheduled(session, eventsGiven);
            return;
        }
        wanted = true;
        // Each run has limits.order_usd to itself, so one that spent it all would do so again.
        if (result.kind() == SessionResult.Kind.FAILED
                || (result.kind() == SessionResult.Kind.OVER_BUDGET
                        && standing.today(now)
                                .reached(site.config().limits().day(), "day")
                                .isEmpty())) {
            failure = result.message();
            failures++;
            notBefore = now.plus(site.config().limits().retryDelay().multipliedBy(1L << Math.min(failures - 1, 8)));
            news.aboutLoop("schedule.failed", "The scheduling agent failed: " + result.message());
        }
    }
}
