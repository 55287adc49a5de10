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
import dev.noodle.history.LandingHistory;
import dev.noodle.history.PlanHistory;
import dev.noodle.orders.BranchContents;
import dev.noodle.orders.History;
import dev.noodle.repo.RepoPaths;
import dev.noodle.skills.Skills;
import dev.noodle.status.Status;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the pages read: the loop's latest status, and the user's files, which are parsed again only when they change. */
final class PageData {

    final LastValue<DiffView> lastDiff = new LastValue<>();
    final LastValue<Optional<LandingHistory.Landing>> lastLanding = new LastValue<>();
    final LastValue<Optional<BranchContents>> lastReviewed = new LastValue<>();
    private final LastValue<Optional<History.Run>> lastPlanReview = new LastValue<>();

    final LastValue<Optional<LandingHistory.Entry>> lastEntry = new LastValue<>();
    final LastValue<Optional<LandingHistory.Entry>> lastOfTodo = new LastValue<>();
    final LastValue<BoardPage.Night> lastNight = new LastValue<>();
    private final PageSource source;
    private final Project project;
    private @Nullable Backlog backlog;
    private @Nullable Plans plans;
    private @Nullable Path plansFrom;

    PageData(PageSource source) {
        this.source = source;
        project = source.project();
    }

    Project project() {
        return project;
    }

    Status status() {
        return source.status().get();
    }

    /** The orders in the status, the kept ones included. */
    Stream<Status.OrderView> orders() {
        Status now = status();
        return Stream.concat(now.orders().stream(), now.kept().stream());
    }

    /** The branch that code lands on. */
    String base() {
        return config().git().baseOr(target());
    }

    Config config() {
        return source.config().get();
    }

    Repository repository() {
        return source.repository();
    }

    String target() {
        return status().target();
    }

    /** The target's commit, or empty. */
    String tip() {
        return target().isEmpty() ? "" : repository().tip(target()).orElse("");
    }

    /** The orders that have ended since then, oldest first. */
    List<LandingHistory.Entry> history(Instant since) {
        return tip().isEmpty() ? List.of() : landings().since(since);
    }

    LandingHistory landings() {
        return new LandingHistory(repository(), layout(), target());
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

    Skills skills() {
        return Skills.discover(project.skillPaths(config()));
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
        return lastPlanReview.get(
                plan.name() + plan.hash() + tip(), () -> new PlanHistory(repository(), config()).latestReview(plan));
    }

    boolean inProject(Path file) {
        return NoteFiles.leadsInto(file, project.root());
    }
}
