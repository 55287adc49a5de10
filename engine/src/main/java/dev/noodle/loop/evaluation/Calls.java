package dev.noodle.loop.evaluation;

import static java.util.Objects.requireNonNullElse;

import dev.noodle.agents.SessionRequest;
import dev.noodle.agents.SessionResult;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.Failures;
import dev.noodle.files.Folders;
import dev.noodle.git.Worktree;
import dev.noodle.landing.Jobs;
import dev.noodle.landing.Scratch;
import dev.noodle.landing.Site;
import dev.noodle.loop.SessionFolders;
import dev.noodle.loop.Visit;
import dev.noodle.orders.Policy;
import dev.noodle.orders.Spend;
import dev.noodle.protocol.Protocol;
import dev.noodle.schedule.Route;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** An evaluation's model calls: one at a time, each in a throw-away worktree, and together capped as one order. */
final class Calls {
    private static final String ORDER = "evaluate";

    private final Visit visit;
    private final Site site;
    private final String commit;
    private Spend spent = Spend.NONE;
    private volatile boolean stopped;
    private volatile @Nullable String running;

    /** {@code changes} is the patch of what the session did in its worktree. */
    record Reply(boolean succeeded, String message, String changes) {}

    Calls(Visit visit, String commit) {
        this.visit = visit;
        this.commit = commit;
        site = visit.site();
    }

    Spend spent() {
        return spent;
    }

    /** From any thread. */
    void stop() {
        stopped = true;
        site.jobs().stop();
        Optional.ofNullable(running).ifPresent(visit.sessions()::stop);
    }

    Reply make(String skill, @Nullable Path skillFolder, Route route, String prompt) {
        Policy policy = visit.policy();
        spent.reached(site.config().limits().order(), "order")
                .map(cap -> "An evaluation is capped as one order: " + cap + ".")
                .or(policy::dayCapped)
                .ifPresent(reason -> {
                    throw new Halt(reason, true);
                });
        String session = SessionFolders.newId(ORDER, Instant.now());
        try (Scratch scratch = Scratch.at(site, commit)) {
            SessionResult result = await(
                    request(session, skill, skillFolder, route, prompt, scratch.worktree(), policy.budget(spent)));
            Spend more = new Spend(requireNonNullElse(result.usd(), 0.0), result.tokens());
            spent = spent.plus(more);
            visit.spend(session, more);
            return switch (result.kind()) {
                case SUCCEEDED -> new Reply(true, result.message(), scratch.changes());
                case FAILED, LOST -> new Reply(false, result.message(), "");
                case OVER_BUDGET -> throw new Halt(result.message(), true);
                case STOPPED, USAGE_LIMIT, UNUSABLE -> throw new Halt(result.message(), false);
            };
        } catch (Jobs.Cancelled e) {
            throw new Halt(Failures.describe(e), false);
        }
    }

    private SessionRequest request(
            String session,
            String skill,
            @Nullable Path skillFolder,
            Route route,
            String prompt,
            Worktree worktree,
            Config.Cap budget) {
        Path directory = Folders.create(worktree.projectDir());
        // The copy stands in for the project, so that a noodle command in a trial can't reach the real backlog.
        Map<String, String> variables = Visit.variables(
                new Project(directory, site.project().environment()), ORDER, session, skill, route, directory);
        variables.putAll(worktree.variables(site.project().environment()));
        variables.put(
                "NOODLE_PROTOCOL_DIR",
                Folders.create(directory.resolve(Protocol.folder(ORDER))).toString());
        return new SessionRequest(
                session,
                route.provider(),
                route.model(),
                null,
                prompt,
                directory,
                variables,
                worktree.writable(),
                skillFolder,
                false,
                route.runtime(),
                null,
                budget.usd(),
                budget.tokens());
    }

    private SessionResult await(SessionRequest request) {
        running = request.id();
        if (stopped) {
            throw new Halt("It was stopped.", false);
        }
        CompletableFuture<SessionResult> result = new CompletableFuture<>();
        visit.sessions().start(request, result::complete);
        return result.join();
    }
}
