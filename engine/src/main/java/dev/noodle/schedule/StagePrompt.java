package dev.noodle.schedule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.noodle.brain.notes.BrainSearch;
import dev.noodle.brain.notes.Principles;
import dev.noodle.brain.plans.Plan;
import dev.noodle.config.Config;
import dev.noodle.files.BundledFiles;
import dev.noodle.files.Failures;
import dev.noodle.files.TextFiles;
import dev.noodle.git.Tree;
import dev.noodle.orders.Assignment;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.PlanningRules;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Task;
import dev.noodle.orders.Work;
import dev.noodle.protocol.ProtocolFiles;
import dev.noodle.repo.Diffs;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.workspace.Workspaces;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Everything that one session of an order is told. */
public final class StagePrompt {
    private static final int MAX_DIFF = 200_000;
    private static final int PRIOR_ART = 5;

    private final ProjectRepo repo;
    private final Snapshot snapshot;
    private final Order order;
    private final Stage stage;
    private final PromptBuilder prompt;

    private StagePrompt(ProjectRepo repo, Snapshot snapshot, Order order, Stage stage) {
        this.repo = repo;
        this.snapshot = snapshot;
        this.order = order;
        this.stage = stage;
        prompt = new PromptBuilder(
                "[order:" + order.id() + "] You are working for Noodle, unattended, on the stage "
                        + stage.task().label() + " of this order: "
                        + order.assignment().title(),
                snapshot.skills().find(stage.task().skill()));
    }

    /** {@code conflicts} are the files in which the worktree has conflict markers. */
    public static String of(ProjectRepo repo, Snapshot snapshot, Order order, int index, Workspaces.Prepared prepared) {
        StagePrompt builder =
                new StagePrompt(repo, snapshot, order, order.stages().get(index));
        builder.surroundings(prepared.worktree().projectDir());
        builder.assignment();
        builder.plan();
        if (builder.stage.task().skill().equals(PlanningRules.PLANNER)) {
            builder.forPlanner();
        }
        if (builder.stage.task().skill().equals(Task.PANEL)) {
            builder.forPanel();
        }
        builder.news(prepared.conflicts());
        return builder.prompt.toString();
    }

    private void surroundings(Path directory) {
        Config config = snapshot.config();
        List<String> facts = new ArrayList<>(List.of(
                "Your worktree is " + directory
                        + ". Stay in it and on its branch. The engine merges your work and ticks the todo; do neither.",
                "The protocol folder is " + ProtocolFiles.folder(order.id())
                        + ". Read it first: earlier sessions left their notes there."
                        + " Write outside the noodle:begin and noodle:end markers, which hold the engine's part.",
                "The brain folder is " + config.brain().dir() + ", and the backlog is "
                        + config.brain().todos() + "."));
        if (!order.work().base().isEmpty()) {
            facts.add("The order's change so far: git diff " + order.work().base() + " HEAD");
        }
        config.gates().forEach((name, command) -> facts.add("The work must pass the gate " + name + ": " + command));
        if (stage.task().readOnly()) {
            facts.add(
                    "This stage is read-only: what you change outside the protocol folder is set aside and never lands.");
        }
        if (stage.task().verdictRequired()) {
            facts.add("End your final message with your verdict line. Without one, the work counts as failed.");
        }
        prompt.section("Where you are", facts.stream().map(fact -> "- " + fact).collect(joining("\n")));
    }

    private void assignment() {
        Assignment assignment = order.assignment();
        if (assignment.todo() != null) {
            prompt.quoted("The todo", assignment.todo().source());
        }
        prompt.quoted("Why this order exists", assignment.context());
        prompt.section("What this stage is to do", stage.task().prompt());
    }

    private void plan() {
        Assignment.PlanRef ref = order.assignment().plan();
        Optional<Plan> found =
                Optional.ofNullable(ref).flatMap(given -> snapshot.plans().get(given.name()));
        String brain = snapshot.config().brain().dir() + "/";
        if (order.assignment().writesPlan()) {
            Optional<String> name = Optional.ofNullable(order.work().draft())
                    .map(Work.PlanDraft::name)
                    .or(() -> found.map(Plan::name));
            name.ifPresent(plan -> prompt.section(
                    "The plan", "It is " + plan + ", in " + brain + "plans/. Any revision is made in place."));
            prompt.quoted(
                    "A person's feedback on the plan",
                    String.join("\n\n", order.assignment().feedback()));
        } else if (found.isPresent() && stage.task().phase() == null) {
            prompt.quoted(
                    "The plan, from " + brain + found.get().path()
                            + (requireNonNull(ref).part() == null
                                    ? ""
                                    : "; this order is its PR " + ref.part() + " alone"),
                    found.get().text());
        } else if (found.isPresent()) {
            prompt.quoted(
                    "The plan, from " + brain + found.get().path() + "; do not edit it",
                    found.get().overview());
            phases(found.get());
        }
    }

    private void phases(Plan plan) {
        for (Stage member : order.stages()) {
            Task.Phase phase = member.task().phase();
            boolean own = member.equals(stage);
            // Work that is sent back to a wave goes to one session, which answers for all of it.
            if (phase != null && (own || (!stage.side() && member.group() == stage.group()))) {
                plan.phases().stream()
                        .filter(written -> written.number().equals(phase.number()))
                        .findFirst()
                        .ifPresent(written -> prompt.quoted(
                                (own ? "Your phase: " : "Also in this wave, and done: phase ") + phase.number() + ", "
                                        + phase.title(),
                                written.text()));
            }
        }
        Task.Phase phase = requireNonNull(stage.task().phase());
        prompt.section(
                "Its bounds",
                "Other sessions do the other phases."
                        + (phase.files().isEmpty()
                                ? ""
                                : " This one's files are: " + String.join(", ", phase.files()) + ".")
                        + (plan.strict() ? " The plan is strict: a change to any other file stops the order." : "")
                        + (phase.validate() == null ? "" : " It must pass: " + phase.validate()));
    }

    private void forPlanner() {
        principles();
        if (order.assignment().plan() == null) {
            prompt.quoted(
                    "The template for a plan",
                    TextFiles.read(repo.project().resolve(".agents/templates/plans/plan.md"))
                            .orElseGet(() -> BundledFiles.text("templates/plans/plan.md")));
        }
        Assignment.TodoRef todo = order.assignment().todo();
        if (todo != null) {
            Tree target = repo.repository().tree(repo.tip());
            Stream.of("todo-" + todo.id(), todo.id())
                    .forEach(id -> target.bytes(repo.layout().protocol(id) + "/" + ProtocolFiles.HANDOFF)
                            .ifPresent(handoff -> prompt.quoted(
                                    "The handoff of earlier work under this todo's number",
                                    new String(handoff, UTF_8))));
        }
        prompt.section(
                "Prior art in the brain",
                priorArt(todo == null ? order.assignment().title() : todo.text()));
    }

    private String priorArt(String query) {
        try {
            return BrainSearch.find(repo.project(), snapshot.config(), query, PRIOR_ART).stream()
                    .map(hit -> "- " + hit.path() + " (" + hit.title() + "): " + hit.excerpt())
                    .collect(joining("\n"));
        } catch (RuntimeException e) {
            return "The search failed, so look for yourself: " + Failures.describe(e);
        }
    }

    private void principles() {
        prompt.quoted(
                "The project's principles",
                Principles.read(repo.project().brain(snapshot.config())).text());
    }

    private void forPanel() {
        principles();
        String lens = stage.task().lens();
        prompt.section(
                "Your part",
                lens == null
                        ? "You are the lead. The reviewers' findings follow the change."
                        : "You are the reviewer with the lens " + lens + ".");
        String diff = Diffs.of(
                repo.repository(),
                repo.layout(),
                order.id(),
                order.work().base().isEmpty() ? repo.base(order) : order.work().base(),
                repo.repository().requireTip(order.assignment().branch()));
        prompt.quoted(
                "The change",
                diff.length() <= MAX_DIFF ? diff : diff.substring(0, MAX_DIFF) + "\n[cut here; git diff has the rest]");
    }

    private void news(List<String> conflicts) {
        List<String> earlier = order.history().notes().stream()
                .filter(History.Note::fromPerson)
                .map(History.Note::text)
                .filter(text -> stage.notes().stream().noneMatch(note -> note.contains(text)))
                .toList();
        prompt.quoted(
                "What people have said about this order, which counts as part of its task",
                String.join("\n\n", earlier));
        stage.notes()
                .forEach(note ->
                        prompt.quoted(stage.task().leadsPanel() ? "From the panel" : "Deal with this first", note));
        if (!conflicts.isEmpty()) {
            prompt.section(
                    "Conflicts to resolve",
                    "Other work was merged into your worktree, and these files conflict. Resolve"
                            + " them so that both sides' intent survives, leave no markers, and commit.\n\n"
                            + String.join("\n", conflicts));
        }
        if (stage.resume() != null) {
            prompt.section(
                    "You were interrupted",
                    "An earlier session of this stage was stopped through no fault of its own."
                            + " What it had done is still there. Go on from there.");
        }
    }
}
