package dev.noodle.web;

import dev.noodle.brain.notes.NoteFiles;
import dev.noodle.brain.notes.Notes;
import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.plans.Plans;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.TextFiles;
import dev.noodle.git.Repository;
import dev.noodle.history.PlanHistory;
import dev.noodle.loop.Engine;
import dev.noodle.orders.History;
import dev.noodle.repo.RepoPaths;
import dev.noodle.status.Status;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the pages read: the loop's latest status, and the user's files, which are parsed again only when they change. */
final class PageData {
    private final Project project;
    private final Engine engine;
    private final Supplier<Status> status;
    private @Nullable Backlog backlog;
    private @Nullable Plans plans;
    private @Nullable Path plansFrom;
    private volatile Reviewed reviewed = new Reviewed("", Optional.empty());

    private record Reviewed(String key, Optional<History.Run> run) {}

    PageData(Project project, Engine engine, Supplier<Status> status) {
        this.project = project;
        this.engine = engine;
        this.status = status;
    }

    Project project() {
        return project;
    }

    Status status() {
        return status.get();
    }

    /** The orders in the status, the kept ones included. */
    Stream<Status.OrderView> orders() {
        Status now = status();
        return Stream.concat(now.orders().stream(), now.kept().stream());
    }

    Config config() {
        return engine.config();
    }

    Repository repository() {
        return engine.repository();
    }

    String target() {
        return engine.target();
    }

    RepoPaths layout() {
        return RepoPaths.of(repository(), config());
    }

    Path brain() {
        return project.brain(config());
    }

    Notes notes() {
        return Notes.read(brain(), project.root());
    }

    /** For links in a text that is not itself a note. */
    SafeHtml.Targets targets() {
        Notes notes = notes();
        return link -> notes.resolve(link, "index.md");
    }

    /** An unreadable file keeps its last good version, as in the loop, whose warning says so. */
    synchronized Backlog backlog() {
        String name = config().brain().todos();
        try {
            String text = TextFiles.read(project.resolve(name)).orElse("");
            if (backlog == null || !backlog.text().equals(text)) {
                backlog = Backlog.parse(text, name);
            }
            return backlog;
        } catch (BadInput | UncheckedIOException e) {
            return backlog == null ? Backlog.parse("", name) : backlog;
        }
    }

    synchronized Plans plans() {
        Path brain = brain();
        plans = plans != null && brain.equals(plansFrom) ? plans.relist() : Plans.list(brain);
        plansFrom = brain;
        return plans;
    }

    Plan plan(String name) {
        return plans().get(name).orElseThrow(() -> new PageNotFound("There is no plan named " + name + "."));
    }

    /** Finding it reads many trees, so the last answer is kept until the plan or the target moves. */
    Optional<History.Run> review(Plan plan) {
        String key = plan.name() + plan.hash() + repository().tip(target());
        Reviewed known = reviewed;
        if (!known.key().equals(key)) {
            known = new Reviewed(key, new PlanHistory(repository(), config()).latestReview(plan));
            reviewed = known;
        }
        return known.run();
    }

    boolean inProject(Path file) {
        return NoteFiles.leadsInto(file, project.root());
    }
}
