package dev.noodle.loop;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.agents.Sessions;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.Json;
import dev.noodle.git.Repository;
import dev.noodle.landing.Site;
import dev.noodle.orders.Order;
import dev.noodle.orders.Policy;
import dev.noodle.orders.Spend;
import dev.noodle.schedule.Route;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The project as a command sees it, whether or not a loop runs beside it. It takes no lock, and writes none of the
 * loop's own files.
 */
public final class Visit implements AutoCloseable {
    private final Sessions sessions;
    private final Site site;

    private Visit(Project project, Config config, Repository repository) {
        String target = Recovery.target(repository, config, Recovery.orders(project, repository, config, false));
        sessions = new Sessions(project, () -> config);
        site = Site.of(project, repository, sessions.commands(), target, () -> config);
    }

    public static Visit open(Project project, Config config) {
        Standing.checkFormat(project);
        Repository repository = Repository.open(project.root(), config.withoutSecrets(project.environment()));
        try {
            return new Visit(project, config, repository);
        } catch (RuntimeException e) {
            repository.close();
            throw e;
        }
    }

    public Site site() {
        return site;
    }

    public Sessions sessions() {
        return sessions;
    }

    /** Those that have not landed, as of now. */
    public List<Order> orders() {
        return Recovery.orders(site.project(), site.repository(), site.config(), false);
    }

    /** Why the loop starts nothing, now or at its next start. */
    public Optional<String> paused() {
        return Optional.ofNullable(new Standing(site.project()).paused);
    }

    /** The caps as they stand, with the spending that the loop has yet to hear of. */
    public Policy policy() {
        Instant now = Instant.now();
        // In the order in which a report moves, so that one that moves meanwhile is seen twice rather than never.
        List<JsonNode> reports = Inboxes.unheard(site.project(), Control.INBOX).stream()
                .flatMap(line -> Json.parse(line).stream())
                .filter(command -> command.path("action").asText().equals(Standing.SPEND))
                .toList();
        Standing standing = new Standing(site.project());
        if (standing.fresh()) {
            Recovery.spending(site, orders(), standing, now);
        }
        reports.forEach(report -> standing.hear(report, now));
        return new Policy(site.config(), standing.today(now), now);
    }

    /** Counts a session that the loop did not start toward the day's cap. The loop takes it in when it can. */
    public void spend(String session, Spend spent) {
        if (!spent.equals(Spend.NONE)) {
            Control.send(
                    site.project(),
                    Control.command(Standing.SPEND)
                            .put("id", session)
                            .put("usd", spent.usd())
                            .put("tokens", spent.tokens()),
                    () -> false);
        }
    }

    /** The variables that every session gets. */
    public static Map<String, String> variables(
            Project project, String order, String session, String skill, Route route, Path directory) {
        return SessionRunner.variables(project, order, session, skill, route, directory);
    }

    @Override
    public void close() {
        sessions.close();
        site.repository().close();
    }
}
