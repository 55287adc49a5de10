package dev.noodle.trackers.mirror;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.plans.PlanApproval;
import dev.noodle.brain.plans.PlanFeedback;
import dev.noodle.brain.plans.PlanStatus;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.brain.todos.TodoEdits;
import dev.noodle.config.TrackerConfig;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Markdown;
import dev.noodle.orders.Event;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import dev.noodle.trackers.AuthoredText;
import dev.noodle.trackers.Comment;
import dev.noodle.trackers.Ticket;
import dev.noodle.trackers.TrustPolicy;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes in what people did on one open ticket. Each edit can be told from the files and comes before its line in the
 * ledger, so a crash between the two loses nothing and repeats nothing.
 */
record TicketImporter(
        MirrorHost host,
        TicketIndex index,
        Ticket ticket,
        Optional<Ticket.Listed> queued,
        List<Comment> comments,
        TrustPolicy trust,
        TicketLedger ledger) {
    /** The label that asks for a plan has been acted on, or is the engine's own. */
    static final String REFINING = "refining";

    /** The ledger's line for a ticket that was closed, and whose todo has been removed since. */
    private static final String CAME_BACK = "came back";

    /** The ledger's line for a version of a comment that has been dealt with. */
    static String takenIn(String version) {
        return "heard " + version;
    }

    private TrackerConfig config() {
        return requireNonNull(host.config().tracker());
    }

    private Stream<Comment> trusted() {
        return comments.stream().filter(comment -> CommentRules.counts(comment, trust));
    }

    private List<Comment> notTakenIn() {
        return trusted()
                .filter(comment -> !ledger.has(takenIn(comment.version())) && !QuestionOrders.asked(ledger, comment))
                .toList();
    }

    private boolean textTrusted() {
        return trust.trusts(ticket.title()) && trust.trusts(ticket.body());
    }

    /** Whether there is anything that an agent may be told to do. */
    boolean vouchedFor() {
        return textTrusted() || trusted().anyMatch(CommentRules::callsEngine);
    }

    private ImportedTodo text() {
        return new ImportedTodo(
                trust.trusts(ticket.title()) ? ticket.title().text() : "Ticket " + ticket.key(),
                trust.trusts(ticket.body()) ? ticket.body().text() : "",
                ImportedTodo.link(ticket.url()));
    }

    private Optional<Ticket.Label> label(String key) {
        return ticket.label(requireNonNull(config().labels().get(key)));
    }

    /** Makes its todo. What asked for a plan is in the ledger before one can land, or it would pass for feedback. */
    void adopt() {
        List<Comment> said = trusted().filter(comment -> !asksNothing(comment)).toList();
        host.inBrain(() -> {
            ledger.set(CAME_BACK, ledger.has(CAME_BACK) || ledger.has(TicketLedger.CLOSED));
            ledger.set(TicketLedger.CLOSED, false);
            addTodo(said);
            recordTakenIn(said);
        });
    }

    /** Opens the todo of a ticket that was closed. What was said since is in it before a session can start. */
    void reopen() {
        if (ledger.has(TicketLedger.CLOSED)) {
            host.inBrain(() -> {
                List<Comment> said = notTakenIn().stream()
                        .filter(comment -> !asksNothing(comment))
                        .toList();
                index.edit(
                        host,
                        ticket.key(),
                        (backlog, todo) -> todo.done()
                                ? withComments(
                                        ImportedTodo.reopen(backlog, todo),
                                        todo.id(),
                                        todo.plan() == null ? said : List.of())
                                : backlog);
                ledger.set(TicketLedger.CLOSED, false);
            });
        }
    }

    private void recordTakenIn(List<Comment> taken) {
        taken.forEach(comment -> ledger.add(takenIn(comment.version())));
        ledger.set(REFINING, label(TicketProgress.NEEDS_REFINEMENT).isPresent());
    }

    /** Whole in one edit, so that the loop never sees it without its hold or its tag. */
    private void addTodo(List<Comment> said) {
        host.edit(backlog -> {
            TodoEdits.Added added = text().addTo(backlog, Todo.TICKET, ticket.key());
            Backlog edited = ImportedTodo.hold(prioritised(added.backlog(), added.id()), added.id(), blockers());
            if (ledger.has(CAME_BACK)) {
                edited = TodoEdits.setMarker(edited, added.id(), Todo.REOPENED, "1");
            }
            if (label(TicketProgress.NEEDS_REFINEMENT).isPresent()) {
                edited = TodoEdits.addTag(edited, added.id(), Todo.NEEDS_PLAN);
            }
            return withComments(edited, added.id(), said);
        });
    }

    /** Hands over the comments that are for an order and not for a file. This waits for the loop. */
    void tellOrders(TicketProgress progress, QuestionOrders answers) {
        Optional<Order> asking = progress.holding(Hold.Kind.QUESTION);
        for (Comment comment : notTakenIn()) {
            if (anyReceived(progress.orders(), comment)) {
                ledger.add(takenIn(comment.version()));
            } else if (asking.isPresent()) {
                host.tell(asking.get().id(), new Event.Message(whole(comment), false));
                // An order that has just been cancelled takes no message, and the comment is then for the files.
                ledger.set(takenIn(comment.version()), anyReceived(host.orders(), comment));
            } else if (progress.withPullRequest().isPresent() && !asksNothing(comment)) {
                answers.ask(ticket.key(), comment, progress.withPullRequest().get(), ledger);
            }
        }
    }

    private static boolean anyReceived(List<Order> orders, Comment comment) {
        return orders.stream().anyMatch(order -> order.history().mentions(CommentRules.receipt(comment)));
    }

    /**
     * Makes the edits, and gives the progress that they leave. No plan can land between the look at the files and
     * that result. One that lands later has yet to be edited, so showing it would offer a version that is about to change.
     * A todo that has landed during the visit takes no more edits, since nobody would act on them, and gives nothing.
     */
    Optional<TicketProgress> editFiles() {
        return host.holdingBrain(() -> progress()
                .filter(now -> !now.todo().done())
                .flatMap(before -> {
                    takeIn(before);
                    return afterPlanEdit(afterPlanEdit(progress(), this::requireApproval), this::approve);
                }));
    }

    /** The files are read again only where there is a plan, which the edit may have changed. */
    private Optional<TicketProgress> afterPlanEdit(Optional<TicketProgress> before, Consumer<Plan> edit) {
        Optional<Plan> plan = before.flatMap(TicketProgress::plan);
        plan.ifPresent(edit);
        return plan.isPresent() ? progress() : before;
    }

    private void takeIn(TicketProgress before) {
        boolean asked = label(TicketProgress.NEEDS_REFINEMENT).isPresent() && !ledger.has(REFINING);
        List<Comment> fresh = notTakenIn();
        List<Comment> said = fresh.stream()
                .filter(comment -> before.planIs(PlanStatus.QUESTIONS) || !asksNothing(comment))
                .toList();
        Optional<Plan> revised = before.plan().filter(plan -> asked || plan.status() != PlanStatus.APPROVED);
        index.edit(
                host,
                ticket.key(),
                (backlog, todo) -> edited(backlog, todo, asked, revised.isPresent() ? List.of() : said));
        revised.ifPresent(plan -> feedBack(plan, said, asked));
        recordTakenIn(fresh);
    }

    Optional<TicketProgress> progress() {
        return index.progress(host, ticket.key());
    }

    private Backlog edited(Backlog backlog, Todo todo, boolean asked, List<Comment> said) {
        String id = todo.id();
        // After an outsider's edit, the last trusted text stays.
        Backlog edited = withComments(textTrusted() ? text().update(backlog, id) : backlog, id, said);
        if (!edited.text().equals(backlog.text())) {
            edited = TodoEdits.removeTag(TodoEdits.removeTag(edited, id, Todo.FAILED), id, Todo.BLOCKED);
        }
        if (asked && todo.plan() == null) {
            edited = TodoEdits.addTag(edited, id, Todo.NEEDS_PLAN);
        }
        return ImportedTodo.hold(
                prioritised(edited, id), id, queued.isEmpty() && withdrawn(todo) ? "not in the queue" : blockers());
    }

    private Backlog prioritised(Backlog backlog, String id) {
        return queued.map(listed -> ImportedTodo.prioritise(backlog, id, listed.priority()))
                .orElse(backlog);
    }

    /** Whether a person took it out of the queue. Where the queue is one status, the engine's own moves do that too. */
    private boolean withdrawn(Todo todo) {
        boolean unlabelled =
                config().label() != null && ticket.label(config().label()).isEmpty();
        return ImportedTodo.isImported(todo)
                && (unlabelled
                        || config().status() == null
                        || ledger.all(TicketProgressPublisher.MOVED).isEmpty());
    }

    private @Nullable String blockers() {
        if (!ticket.blockers().hold()) {
            return null;
        }
        return ticket.blockers().failure() != null
                ? "blockers unknown"
                : "blocked by " + String.join(",", ticket.blockers().open());
    }

    private static Backlog withComments(Backlog backlog, String id, List<Comment> said) {
        Todo todo = backlog.find(id).orElseThrow();
        String more = said.stream()
                .filter(comment -> !todo.details().contains(Markdown.inline(CommentRules.receipt(comment))))
                .map(comment -> "\n\n" + Markdown.inline(CommentRules.heading(comment)) + ":\n\n"
                        + Markdown.fenced(comment.text().strip()).strip())
                .collect(joining());
        return more.isEmpty() ? backlog : TodoEdits.reword(backlog, id, todo.title(), todo.details() + more);
    }

    private void feedBack(Plan plan, List<Comment> said, boolean asked) {
        List<String> feedback = new ArrayList<>(said.stream()
                .filter(comment ->
                        plan.feedback().stream().noneMatch(known -> known.contains(CommentRules.receipt(comment))))
                .map(TicketImporter::whole)
                .toList());
        boolean allowed = label(TicketProgress.NEEDS_REFINEMENT)
                .filter(label -> trust.allows(label.added().by()))
                .isPresent();
        if (asked && allowed && feedback.isEmpty() && plan.feedback().isEmpty()) {
            feedback.add(
                    "The plan was sent back for refinement without a comment. Check it against the todo and the code.");
        }
        if (!feedback.isEmpty()) {
            host.write(host.brain().resolve(plan.path()), text -> PlanFeedback.addAll(text, feedback));
        }
    }

    private static String whole(Comment comment) {
        return CommentRules.heading(comment) + ":\n\n" + comment.text().strip();
    }

    private static boolean asksNothing(Comment comment) {
        return CommentRules.bare(comment.text()) || PlanPost.approvedBy(comment).isPresent();
    }

    /** Its todo waits in any case. This makes the plan itself say so, to every command and to any other todo. */
    private void requireApproval(Plan plan) {
        if (plan.status() == PlanStatus.PLANNED
                && plan.whyNot(host.config().plansNeedApproval()).isEmpty()) {
            host.write(host.brain().resolve(plan.path()), text -> Frontmatter.set(text, "approval", "required"));
        }
    }

    /** A version that was approved before is not approved again from the tracker, so that a person can take that back. */
    private void approve(Plan plan) {
        boolean waits = plan.status() == PlanStatus.PLANNED || plan.status() == PlanStatus.STALE;
        Optional<Comment> shown = Comment.saying(comments, PlanPost.NAME, PlanPost.comment(plan, config()));
        if (!waits || shown.isEmpty() || ledger.has(PlanPost.approved(plan))) {
            return;
        }
        AuthoredText writing = shown.get().writing();
        if (trust.approves(writing)
                || label(TicketProgress.REFINED)
                        .filter(label -> trust.approves(writing, label))
                        .isPresent()
                || trusted()
                        .filter(comment -> trust.allows(comment.writing().author()))
                        .flatMap(comment -> PlanPost.approvedBy(comment).stream())
                        .anyMatch(plan.hash()::startsWith)) {
            PlanApproval.approve(host.brain(), plan.name(), plan.hash(), Instant.now());
        }
    }
}
