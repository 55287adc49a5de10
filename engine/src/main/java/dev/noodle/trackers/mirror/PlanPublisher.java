package dev.noodle.trackers.mirror;

import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.plans.PlanLinks;
import dev.noodle.brain.plans.Plans;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.BacklogFile;
import dev.noodle.brain.todos.Todo;
import dev.noodle.brain.todos.TodoEdits;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.config.TrackerConfig;
import dev.noodle.files.BadInput;
import dev.noodle.trackers.Tracker;
import dev.noodle.trackers.Trackers;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes a plan from a command to the tracker, whether or not a loop runs. */
public final class PlanPublisher {
    private PlanPublisher() {}

    /**
     * Posts a plan that was approved here, and returns its ticket's address. The plan's todo is then that ticket's.
     *
     * @param typed the ticket's key, if the plan's todo does not name one
     */
    public static String push(Project project, Config config, Plan plan, @Nullable String typed) {
        TrackerConfig table = config.tracker();
        if (table == null) {
            throw new BadInput(Project.CONFIG + " has no [tracker] table, so there is no tracker to push to.");
        }
        Tracker tracker = Trackers.open(table, project.environment());
        Backlog backlog = PlanLinks.follow(
                BacklogFile.of(project, config).read(),
                Plans.list(project.brain(config)),
                config.brain().dir());
        Optional<Todo> todo = backlog.inWorkOrder().stream()
                .filter(open -> plan.name().equals(open.plan()))
                .findFirst();
        String key = tracker.key(Optional.ofNullable(typed)
                .or(() -> todo.flatMap(found -> found.marker(Todo.TICKET)))
                .orElseThrow(() -> new BadInput("No todo links this plan to a ticket. Name one with --ticket KEY.")));
        String url = tracker.ticket(key)
                .orElseThrow(() -> new BadInput("The tracker has no ticket " + key + " that the token may see."))
                .url();
        tracker.post(key, PlanPost.NAME, PlanPost.comment(plan, table));
        tracker.appendPlan(key, PlanPost.body(plan));
        tracker.relabel(
                key,
                List.of(PlanPost.label(table, TicketProgress.REFINED)),
                Stream.of(TicketProgress.NEEDS_REFINEMENT, TicketProgress.NEEDS_PLAN_REVIEW, TicketProgress.READY)
                        .map(name -> PlanPost.label(table, name))
                        .toList());
        tracker.move(key, Tracker.Step.PLANNED);
        if (todo.isPresent()
                && todo.get().marker(Todo.TICKET).isEmpty()
                && TicketIndex.of(tracker).find(backlog, key).isEmpty()) {
            BacklogFile.of(project, config)
                    .edit(saved -> TodoEdits.setMarker(saved, todo.get().id(), Todo.TICKET, key));
        }
        return url;
    }
}
