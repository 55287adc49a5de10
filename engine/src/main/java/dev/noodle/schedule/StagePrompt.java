package dev.noodle.schedule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.noodle.brain.notes.BrainSearch;
import dev.noodle.brain.notes.NoteFiles;
import dev.noodle.brain.notes.Principles;
import dev.noodle.brain.plans.Plan;
import dev.noodle.brain.plans.PlanSource;
import dev.noodle.brain.todos.OrderedTodo;
import dev.noodle.files.BadInput;
import dev.noodle.files.BundledFiles;
import dev.noodle.files.Failures;
import dev.noodle.files.Folders;
import dev.noodle.files.Hashes;
import dev.noodle.files.TextFiles;
import dev.noodle.history.LandingHistory;
import dev.noodle.history.OrderChange;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Markdown;
import dev.noodle.orders.BranchContents;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.PlanningRules;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Task;
import dev.noodle.protocol.ProtocolFileWriter;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.skills.Skill;
import dev.noodle.workspace.Workspaces;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that one session of an order is told. */
public final class StagePrompt {
    private static final int MAX_DIFF = 200_000;
    private static final int MAX_DOCUMENTS = 60_000;
    private static final int PRIOR_ART = 5;
    private static final String BRIEF = "brief";
    private static final Set<String> WITH_PRINCIPLES =
            Set.of("execute", "mend", "improve", BRIEF, PlanningRules.PLANNER, PlanningRules.REVIEWER, Task.PANEL);

    /** Lists of links match any query, and the principles are in the prompt already. */
    private static final Pattern NO_PRIOR_ART = Pattern.compile("(?:^|/)(?:index\\.md|principles(?:\\.md|/.*))$");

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
        prompt = new PromptBuilder("[order:" + order.id() + "] You are working for Noodle, unattended, on the stage "
                + stage.task().label() + " of this order: "
                + order.assignment().title());
    }

    public static String of(
            ProjectRepo repo,
            Snapshot snapshot,
            Order order,
            int index,
            Workspaces.Prepared prepared,
            History.@Nullable GateRun red) {
        return new StagePrompt(repo, snapshot, order, order.stages().get(index)).write(prepared, red);
    }

    private String write(Workspaces.Prepared prepared, History.@Nullable GateRun red) {
        Task task = stage.task();
        Path directory = prepared.worktree().projectDir();
        TargetNews target = new TargetNews(repo, order, prompt);
        snapshot.skills().find(task.skill()).ifPresent(skill -> prompt.skill(skill, forRole(skill)));
        prompt.section("Where you are", WorkplaceSection.of(snapshot.config(), repo.layout(), order, task, directory));
        if (prepared.setupFailure() != null) {
            prompt.quoted("The setup command fails with this order's work, and has to pass", prepared.setupFailure());
        }
        if (WITH_PRINCIPLES.contains(task.skill())) {
            prompt.quoted(
                    "The project's principles",
                    Principles.read(repo.project().brain(snapshot.config())).text());
        }
        assignment();
        if (snapshot.config().tracker() != null || snapshot.config().adapter() != null) {
            new TicketSection(repo, order, prompt).tell(repo.variables().evidence(order.id()));
        }
        target.landings();
        target.reverts();
        target.red(red);
        plan();
        documents(directory);
        if (task.skill().equals(PlanningRules.PLANNER)) {
            forPlanner();
        }
        if (task.skill().equals(BRIEF)) {
            template(BRIEF);
        }
        if (task.skill().equals(Task.PANEL)) {
            forPanel();
        }
        new EarlierSessions(repo, snapshot, order, stage, prompt).tell(directory);
        stage.notes()
                .forEach(note -> prompt.quoted(task.leadsPanel() ? "From the panel" : "Deal with this first", note));
        target.conflicts(prepared.conflicts());
        if (stage.resume() != null) {
            prompt.section(
                    "You were interrupted",
                    "An earlier session of this stage was stopped through no fault of its own."
                            + " What it had done is still there. Go on from there.");
        }
        return prompt.toString();
    }

    /** The panel's skill has a section for each role, and a session gets only its own. */
    private String forRole(Skill skill) {
        if (!stage.task().skill().equals(Task.PANEL)) {
            return skill.body();
        }
        String other = stage.task().leadsPanel() ? "As a reviewer" : "As the lead";
        return Markdown.parseBlocks(skill.body(), skill.name()).headings().stream()
                .filter(heading -> heading.text().equals(other))
                .findFirst()
                .map(heading -> skill.body().substring(0, heading.start())
                        + skill.body().substring(heading.sectionEnd()))
                .orElse(skill.body());
    }

    private void assignment() {
        OrderBrief assignment = order.assignment();
        if (assignment.todo() != null) {
            prompt.quoted("The todo", assignment.todo().source());
        }
        prompt.quoted("Why this order exists", assignment.context());
        prompt.section("What this stage is to do", stage.task().prompt());
        if (assignment.runsOneSkill()) {
            prompt.section(
                    "If you change nothing",
                    "If you have done all that the skill and the todo ask, and that rightly left nothing to change, end your"
                            + " final message with the line `VERDICT: PASS`. The todo is then ticked. If you change nothing for any"
                            + " other reason, leave that line out and say why: the todo then gets #blocked, for a person to look at.");
        }
    }

    private void plan() {
        OrderBrief.PlanRef ref = order.assignment().plan();
        Optional<Plan> found =
                Optional.ofNullable(ref).flatMap(given -> snapshot.plans().get(given.name()));
        String brain = snapshot.config().brain().dir() + "/";
        if (order.assignment().writesPlan()) {
            Optional<String> name = Optional.ofNullable(order.work().draft())
                    .map(BranchContents.PlanDraft::name)
                    .or(() -> found.map(Plan::name));
            name.ifPresent(plan -> prompt.section(
                    "The plan", "It is " + plan + ", in " + brain + "plans/. Any revision is made in place."));
            prompt.quoted(
                    "A person's feedback on the plan",
                    String.join("\n\n", order.assignment().feedback()));
        } else if (found.isPresent() && (stage.task().phase() == null || isWhole(found.get()))) {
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

    /** An imported plan's spec and design. One that was never committed is only in the person's checkout. */
    private void documents(Path directory) {
        List<String> paths = Optional.ofNullable(order.assignment().plan())
                .flatMap(ref -> snapshot.plans().get(ref.name()))
                .map(PlanSource::documentsOf)
                .orElse(List.of());
        int limit = MAX_DOCUMENTS / Math.max(2, paths.size());
        for (String path : paths) {
            try {
                Stream.of(directory, repo.project().root())
                        .filter(root -> NoteFiles.leadsInto(root.resolve(path), Folders.real(root)))
                        .findFirst()
                        .flatMap(root -> TextFiles.read(root.resolve(path)))
                        .ifPresent(text -> prompt.quoted("What the plan builds on, from " + path, text, limit));
            } catch (BadInput | UncheckedIOException e) {
                prompt.section(
                        "What the plan builds on, from " + path, "It could not be read: " + Failures.describe(e));
            }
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

    /** An order may be older than the reader that divides its plan, and have all of it as one phase. */
    private boolean isWhole(Plan plan) {
        String whole = Frontmatter.read(plan.texts().getOrDefault(plan.path(), ""))
                .body()
                .strip();
        return plan.phases().size() > 1
                && Hashes.sha256(whole)
                        .startsWith(requireNonNull(stage.task().phase()).digest());
    }

    private void template(String kind) {
        String path = "templates/plans/" + kind + ".md";
        prompt.quoted(
                "The template for a " + kind,
                TextFiles.read(repo.project().resolve(".agents/" + path)).orElseGet(() -> BundledFiles.text(path)));
    }

    private void forPlanner() {
        if (order.assignment().plan() == null) {
            template("plan");
        }
        OrderBrief.TodoRef todo = order.assignment().todo();
        OrderedTodo.of(order)
                .flatMap(own -> LandingHistory.of(repo).ofTodo(own, false))
                .map(entry -> repo.layout().protocol(entry.order().id()) + "/" + ProtocolFileWriter.HANDOFF)
                .flatMap(path -> repo.repository().tree(repo.tip()).bytes(path))
                .ifPresent(handoff ->
                        prompt.quoted("The handoff of earlier work on this todo", new String(handoff, UTF_8)));
        prompt.section(
                "Prior art in the brain",
                priorArt(todo == null ? order.assignment().title() : todo.text()));
    }

    private String priorArt(String query) {
        try {
            return BrainSearch.find(repo.project(), snapshot.config(), query, 4 * PRIOR_ART).stream()
                    .filter(hit -> !NO_PRIOR_ART.matcher(hit.path()).find())
                    .limit(PRIOR_ART)
                    .map(hit -> "- " + hit.path() + " (" + hit.title() + "): " + hit.excerpt())
                    .collect(joining("\n"));
        } catch (RuntimeException e) {
            return "The search failed, so look for yourself: " + Failures.describe(e);
        }
    }

    private void forPanel() {
        String lens = stage.task().lens();
        prompt.section(
                "Your part",
                lens == null
                        ? "You are the lead. The reviewers' findings follow the change."
                        : "You are the reviewer with the lens " + lens + ".");
        String diff = OrderChange.of(repo, order).map(OrderChange::patch).orElse("");
        prompt.quoted("The change", diff, MAX_DIFF);
    }
}
