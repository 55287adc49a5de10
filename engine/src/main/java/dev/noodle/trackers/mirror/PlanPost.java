package dev.noodle.trackers.mirror;

import static java.util.Objects.requireNonNull;

import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.brain.todos.TodoEdits;
import dev.noodle.brain.todos.TodoFile;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.config.TrackerConfig;
import dev.noodle.files.BadInput;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Markdown;
import dev.noodle.trackers.Comment;
import dev.noodle.trackers.Tracker;
import dev.noodle.trackers.Trackers;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan as a board shows it. */
public final class PlanPost {
    static final String NAME = "plan";

    private static final Pattern APPROVAL = Pattern.compile("(?i)`?approve (\\p{XDigit}{8})`?[.!]?");

    private PlanPost() {}

    /** The hash is part of the text, so that any change to the plan makes another version of the comment. */
    static String comment(Plan plan, TrackerConfig config) {
        String version = plan.hash().substring(0, 8);
        String label = config.kind().equals("notion")
                ? ""
                : "add the label " + Markdown.inline(label(config, Situation.REFINED)) + ", or ";
        return "**Plan, version " + version + ".** To change it, comment here. To approve it, " + label
                + "reply `approve " + version + "`.\n\n" + body(plan);
    }

    static String body(Plan plan) {
        return Frontmatter.read(plan.text()).body().strip();
    }

    /** The start of the hash that the comment approves, if that is all that it says. */
    static Optional<String> approvedBy(Comment comment) {
        Matcher matcher = APPROVAL.matcher(comment.text().strip());
        return matcher.matches() ? Optional.of(matcher.group(1).toLowerCase(Locale.ROOT)) : Optional.empty();
    }

    static String approved(Plan plan) {
        return "approved " + plan.hash().substring(0, 12);
    }

    static String label(TrackerConfig config, String key) {
        return requireNonNull(config.labels().get(key));
    }

    /**
     * Posts a plan that was approved here, and returns its ticket's address. The plan's todo is then that ticket's.
     *
     * @param typed the ticket's key, if the plan's todo does not name one
     */
    public static String push(Project project, Config config, Plan plan, @Nullable String typed) {
        TrackerConfig board = config.tracker();
        if (board == null) {
            throw new BadInput(Project.CONFIG + " has no [tracker] table, so there is no board to push to.");
        }
        Tracker tracker = Trackers.open(board, project.environment());
        Backlog backlog = TodoFile.of(project, config).read();
        Optional<Todo> todo = backlog.inWorkOrder().stream()
                .filter(open -> plan.name().equals(open.plan()))
                .findFirst();
        String key = tracker.key(Optional.ofNullable(typed)
                .or(() -> todo.flatMap(found -> found.marker(Todo.TICKET)))
                .orElseThrow(() -> new BadInput("No todo links this plan to a ticket. Name one with --ticket KEY.")));
        String url = tracker.ticket(key)
                .orElseThrow(() -> new BadInput("The board has no ticket " + key + " that the token may see."))
                .url();
        tracker.post(key, NAME, comment(plan, board));
        tracker.appendPlan(key, body(plan));
        tracker.relabel(
                key,
                List.of(label(board, Situation.REFINED)),
                Stream.of(Situation.NEEDS_REFINEMENT, Situation.NEEDS_PLAN_REVIEW, Situation.READY)
                        .map(name -> label(board, name))
                        .toList());
        tracker.move(key, Tracker.Step.PLANNED);
        if (todo.isPresent()
                && todo.get().marker(Todo.TICKET).isEmpty()
                && new Index(tracker).find(backlog, key).isEmpty()) {
            TextFiles.edit(
                    project.resolve(config.brain().todos()),
                    text -> TodoEdits.setMarker(
                                    Backlog.parse(text, backlog.fileName()),
                                    todo.get().id(),
                                    Todo.TICKET,
                                    key)
                            .text());
        }
        return url;
    }
}
