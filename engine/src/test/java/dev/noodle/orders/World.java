package dev.noodle.orders;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.config.Config;
import dev.noodle.config.Mode;
import dev.noodle.config.Project;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.markdown.Verdict;
import dev.noodle.protocol.ProgressRecord;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/**
 * One order in a world that answers its effects at random, and is interfered with by people and crashes. It keeps its
 * own account of what has happened, and checks each effect against that, not against what the order believes.
 */
final class World {
    private static final Project NOWHERE = new Project(Path.of("/nowhere"), Map.of());

    final List<String> trace = new ArrayList<>();
    private final Random random;
    private final Set<String> seen;
    private final List<Effect> owed = new ArrayList<>();
    private final Set<String> passed = new HashSet<>();
    private final Set<String> accepted = new HashSet<>();
    private final int attempts;
    private final boolean gates;
    /** Whether its agents make no mistake, so that all that goes wrong is somebody else's doing. */
    private final boolean faultless;

    private int target;
    private int base;
    private int races;
    private boolean metByAnother;
    private boolean alone;
    private Config config;
    private Order order;
    private Instant now = Instant.EPOCH;
    private BranchContents work = BranchContents.NONE;
    private Spend spent = Spend.NONE;
    private int version;
    private int sessions;
    private int failures;
    private int landings;
    private boolean interrupted;

    World(long seed, Set<String> seen) {
        random = new Random(seed);
        this.seen = seen;
        attempts = 1 + random.nextInt(3);
        gates = random.nextInt(4) > 0;
        faultless = chance(3);
        target = chance(4) ? 1 : 0;
        base = target;
        metByAnother = chance(2);
        config = Config.parse(
                "mode = '" + pick("auto", "auto", "supervised", "manual") + "'\n[limits]\nattempts = " + attempts + "\n"
                        + pick("", "", "repeats = 2", "order_usd = 3", "day_tokens = 400")
                        + (gates ? "\n[gates]\ntest = 'true'" : ""),
                NOWHERE);
        order = newOrder();
        send(new Event.Resumed());
    }

    private Order newOrder() {
        OrderBrief.Kind kind = pick(
                OrderBrief.Kind.WORK,
                OrderBrief.Kind.WORK,
                OrderBrief.Kind.WORK,
                OrderBrief.Kind.PLANNING,
                OrderBrief.Kind.REVISION,
                OrderBrief.Kind.TRIGGERED);
        boolean planned = kind == OrderBrief.Kind.WORK && random.nextBoolean();
        List<List<Task>> groups = switch (kind) {
            case PLANNING, REVISION ->
                List.of(List.of(task(PlanningRules.PLANNER, false)), List.of(task(PlanningRules.REVIEWER, true)));
            case TRIGGERED -> List.of(List.of(task("sweep", random.nextBoolean())));
            case WORK ->
                planned
                        ? waves()
                        : List.of(
                                random.nextBoolean()
                                        ? List.of(task("execute", false))
                                        : List.of(task("left", false), task("right", random.nextBoolean())),
                                List.of(task(pick("verify", Task.PANEL), true)));
        };
        return Order.of(
                new OrderBrief(
                        "order",
                        kind,
                        "Title",
                        "main",
                        now,
                        kind == OrderBrief.Kind.WORK || kind == OrderBrief.Kind.PLANNING ? todo() : null,
                        planned || kind == OrderBrief.Kind.REVISION ? plan() : null,
                        "",
                        List.of()),
                Stage.of(groups));
    }

    private List<List<Task>> waves() {
        return List.of(List.of(phase("1"), phase("2")), List.of(phase("3")), List.of(task("verify", true)));
    }

    private Task phase(String number) {
        return task("execute", false)
                .forPhase(new Task.Phase(
                        number, "Phase", pick("a", "a", "b"), List.of(), null, chance(5) ? "Look." : null));
    }

    private static Task task(String skill, boolean readOnly) {
        return new Task(skill, "", null, null, null, readOnly, readOnly, null, null);
    }

    private OrderBrief.TodoRef todo() {
        return new OrderBrief.TodoRef(pick("1", "2"), "Title", pick("words", "other words"), "source");
    }

    private OrderBrief.PlanRef plan() {
        return new OrderBrief.PlanRef("plan", pick("one", "two"), chance(3), null, true);
    }

    /** Lets one thing happen by itself, and says whether anything could. */
    boolean advance() {
        List<Integer> startable = policy().capped(order).isPresent() ? List.of() : order.startable();
        if (!startable.isEmpty() && (owed.isEmpty() || random.nextBoolean())) {
            dispatch(startable.get(random.nextInt(startable.size())));
        } else if (!owed.isEmpty()) {
            send(answer(owed.remove(random.nextInt(owed.size()))));
        } else if (order.hold() != null && order.hold().until() != null) {
            now = order.hold().until();
            send(new Event.Reconsidered());
        } else {
            return false;
        }
        return true;
    }

    private void dispatch(int stage) {
        send(new Event.Dispatched(stage, "session-" + ++sessions, "script", null, "process", null));
    }

    void interfere() {
        switch (random.nextInt(21)) {
            case 0, 1 -> crash();
            case 2, 3, 4 -> accept();
            case 5 -> send(new Event.Start());
            case 6 -> send(new Event.Message("Do it otherwise.", random.nextBoolean()));
            case 7 -> send(new Event.Cancel("Stop.", random.nextBoolean()));
            case 8, 9 ->
                send(pick(
                        new Event.Retry(),
                        new Event.Retry(),
                        new Event.Retry(),
                        new Event.Hint("Try this."),
                        new Event.Dismiss()));
            case 10 ->
                send(pick(
                        new Event.Park("Wait."),
                        new Event.SkipStage(),
                        new Event.EditStage(task("other", false)),
                        new Event.AddStage(task("more", chance(2)))));
            case 11 ->
                Optional.ofNullable(order.assignment().todo())
                        .ifPresent(had -> send(new Event.TodoChanged(todo(), true)));
            case 12, 13 -> replan();
            case 14 -> {
                config = config.with(pick(Mode.values()), 4);
                send(new Event.Reconsidered());
            }
            case 16 -> {
                target += chance(3) ? 1 : 2 - target % 2;
                send(new Event.Reconsidered());
            }
            case 17 -> {
                metByAnother = true;
                send(new Event.Reconsidered());
            }
            case 18 -> editByHand();
            case 15 -> dispatch(random.nextInt(order.stages().size()));
            default -> {
                if (owed.stream().anyMatch(effect -> effect instanceof Effect.Land || effect instanceof Effect.Close)) {
                    send(pick(
                            new Event.Obstructed("A file is in the way."),
                            new Event.Unobstructed(),
                            new Event.PullSeen(new PullState(1, true), "https://example.invalid/1")));
                    if (chance(3)) {
                        send(new Event.Unobstructed());
                    }
                }
            }
        }
    }

    /** At any other time than a rest after its stages, the order must take no notice. */
    private void editByHand() {
        String id = "v" + ++version;
        BranchContents old = order.work();
        BranchContents edited = new BranchContents(
                old.base(),
                id,
                id,
                id,
                old.reach(),
                old.files(),
                old.fileCount(),
                old.lineCount(),
                chance(4) ? List.of(Project.CONFIG) : List.of(),
                old.unmerged(),
                old.conflicted(),
                old.draft(),
                List.of());
        if (order.step() == Order.Step.CHECKS && order.hold() != null) {
            work = edited.pending(List.of(), List.of());
        }
        send(new Event.Reread(edited));
    }

    private void replan() {
        if (order.assignment().plan() != null && !order.assignment().writesPlan()) {
            send(
                    order.hold() != null && order.hold().kind() == Hold.Kind.PLAN
                            ? new Event.Replanned(plan(), Stage.of(waves()))
                            : new Event.PlanHeld("It changed."));
        }
    }

    private void accept() {
        Event.Accept accept = new Event.Accept(chance(5) ? "what I saw yesterday" : work.patch());
        // To go on after a question or a stop is no review of the work.
        if (Transitions.refusal(order, accept).isEmpty() && order.hold().kind() != Hold.Kind.QUESTION) {
            accepted.add(accept.patch());
        }
        send(accept);
    }

    /** All that was under way is forgotten, and the order comes back from its stored form. */
    private void crash() {
        owed.clear();
        Order restored = ProgressRecord.order(
                        Json.parse(JsonRecords.write(order)).orElseThrow())
                .orElseThrow();
        assertThat(restored).isEqualTo(order);
        order = restored;
        send(new Event.Resumed());
    }

    private Event answer(Effect effect) {
        boolean stopped = interrupted && !chance(4);
        if (effect instanceof Effect.StartSession start) {
            return sessionEnded(start.stage(), stopped);
        }
        if (chance(12)) {
            return new Event.Stalled("The disk is full.");
        }
        if (effect instanceof Effect.Close || effect instanceof Effect.Release) {
            return new Event.Finished();
        }
        if (stopped) {
            return new Event.Interrupted(null);
        }
        if (effect instanceof Effect.RunGates) {
            if (mergedTarget() && !faultless && chance(10)) {
                return conflict();
            }
            History.GateRun onBase = baseRun(base);
            int exit = onBase != null ? onBase.exitCode() : !faultless && chance(4) ? 1 : 0;
            History.GateRun run = gateRun(exit, work.code());
            if (exit == 0) {
                passed.add(work.code());
            }
            return new Event.GatesEnded(
                    TransitionFacts.gateFingerprint(work.code(), config.gates()),
                    List.of(run),
                    work,
                    List.of(),
                    List.of(),
                    onBase);
        }
        if (chance(6) && races++ < 10) {
            return conflict();
        }
        if (gates
                && work.reach() == BranchContents.Reach.CODE
                && (baseRun(target) != null || (!faultless && chance(10)))) {
            return new Event.MergedGateFailed(List.of(gateRun(1, "merged")), baseRun(target));
        }
        if (!faultless && chance(8)) {
            return pick(
                    new Event.LandingSetback("Markers are left.", "", "target", List.of("file"), false),
                    new Event.ReviewSetback(
                            "A check failed.",
                            List.of(new Event.Objection(false, "build", "It is red.")),
                            "target",
                            false));
        }
        if (order.counts().talks() < 3 && chance(8)) {
            return new Event.ReviewSetback(
                    "It has comments.", List.of(new Event.Objection(true, "Comment", "After lunch.")), "target", true);
        }
        landings++;
        return new Event.Landed("commit");
    }

    private static Event conflict() {
        return new Event.LandingSetback("It conflicts.", "", "target", List.of("file"), true);
    }

    /** Takes the target in, if the order asks for that. */
    private boolean mergedTarget() {
        boolean asked = !order.work().unmerged().isEmpty();
        base = asked ? target : base;
        return asked;
    }

    /** Each version of the target whose number is odd is red. */
    private History.GateRun baseRun(int version) {
        return version % 2 == 0 ? null : gateRun(version % 7 == 0 ? 127 : 1, "target " + version);
    }

    private History.GateRun gateRun(int exit, String code) {
        return new History.GateRun("test", "true", exit, code, code, false, "It fails.", now, Duration.ZERO);
    }

    private Event sessionEnded(int index, boolean stopped) {
        Stage stage = order.stages().get(index);
        mergedTarget();
        StageReport.Outcome outcome = stopped
                ? StageReport.Outcome.STOPPED
                : chance(3) ? pick(StageReport.Outcome.values()) : StageReport.Outcome.SUCCEEDED;
        if (faultless
                && (outcome == StageReport.Outcome.FAILED
                        || (outcome == StageReport.Outcome.LOST
                                && order.counts().losses() >= 10))) {
            outcome = StageReport.Outcome.DEFERRED;
        }
        if (!stage.task().readOnly() && (faultless || !chance(6))) {
            String id = "v" + ++version;
            boolean plans = order.assignment().writesPlan();
            work = new BranchContents(
                    "base",
                    id,
                    id,
                    id,
                    plans && !chance(8) ? BranchContents.Reach.PLANS : BranchContents.Reach.CODE,
                    List.of("file"),
                    1 + random.nextInt(7),
                    10,
                    chance(10) ? List.of(Project.CONFIG) : List.of(),
                    List.of(),
                    List.of(),
                    plans && (faultless || !chance(6))
                            ? new BranchContents.PlanDraft(
                                    "plan", chance(6) ? List.of("a cycle") : List.of(), chance(6))
                            : null,
                    chance(12) ? List.of(new Finding(Finding.Kind.SECRET, "file", "It holds a key.")) : List.of());
        }
        if (outcome == StageReport.Outcome.FAILED && stage.task().lens() == null) {
            failures++;
        }
        spent = spent.plus(new Spend(0.5, 50));
        Task.Phase phase = stage.task().phase();
        seen.add("outcome " + outcome);
        return new Event.SessionEnded(
                stage.session().id(),
                new StageReport(
                        outcome,
                        "Words.",
                        faultless
                                ? Verdict.PASS
                                : chance(3)
                                        ? pick(Verdict.values())
                                        : stage.task().readOnly() && !chance(10) ? Verdict.PASS : null,
                        chance(20) ? "Which?" : null,
                        0.5,
                        false,
                        50,
                        Duration.ofSeconds(1),
                        work,
                        phase == null
                                ? null
                                : new History.PhaseRun(
                                        phase.number(),
                                        List.of(),
                                        List.of(),
                                        "check",
                                        !faultless && chance(10) ? 1 : 0,
                                        ""),
                        !faultless && chance(20) ? List.of("Markers are left.") : List.of(),
                        List.of(),
                        List.of()));
    }

    private void send(Event event) {
        Order before = order;
        alone |= !metByAnother && (target % 2 == 1 || base % 2 == 1);
        int spentBefore = before.counts().attempts()
                - (before.inherited() == null ? 0 : before.inherited().attempts());
        spentBefore = event instanceof Event.Retry && before.step() == Order.Step.CLOSED ? 0 : spentBefore;
        if (event instanceof Event.Retry && before.step() == Order.Step.CLOSED) {
            failures = 0;
        }
        Transition transition = Transitions.apply(order, event, policy());
        order = transition.order();
        trace.add(event + "\n  -> " + order.step() + " " + order.hold() + " " + order.ending() + " "
                + transition.effects());
        if (!order.equals(before) || !transition.effects().isEmpty()) {
            seen.add("event " + event.getClass().getSimpleName());
        }
        if (before.step() != order.step()) {
            seen.add(before.step() + " to " + order.step());
        }
        Optional.ofNullable(order.hold()).ifPresent(hold -> seen.add("hold " + hold.kind()));
        Optional.ofNullable(order.ending()).ifPresent(ending -> seen.add("ending " + ending.kind()));
        interrupted &= !owed.isEmpty();
        transition.effects().forEach(this::perform);
        assertThat(landings).as("landings").isLessThanOrEqualTo(1);
        assertThat(order.counts().attempts()).as("attempts used").isNotNegative();
        // Until a second order meets a red target, this one may be the todo that is there to mend it.
        if (faultless && !alone) {
            assertThat(order.counts().attempts())
                    .as("attempts of an order that made no mistake")
                    .isZero();
        }
        if (faultless && order.inherited() != null && order.inherited().red()) {
            assertThat(order.counts().attempts())
                    .as("attempts that were not given back")
                    .isEqualTo(spentBefore);
        }
    }

    private void perform(Effect effect) {
        seen.add("effect " + effect.getClass().getSimpleName());
        if (effect instanceof Effect.Interrupt) {
            interrupted = true;
        } else if (effect instanceof Effect.AdoptSession adopt) {
            owed.add(new Effect.StartSession(adopt.stage()));
        } else if (effect instanceof Effect.StartSession start) {
            checkStart(start.stage());
            owed.add(effect);
        } else if (effect instanceof Effect.WriteProtocol) {
            assertThat(owed)
                    .as("the protocol is written while nothing works in the worktree")
                    .noneMatch(other -> other instanceof Effect.StartSession || other instanceof Effect.RunGates);
        } else if (!(effect instanceof Effect.Announce)) {
            assertThat(owed).as("what is under way beside %s", effect).isEmpty();
            if (effect instanceof Effect.Land
                    && order.setbacks().isEmpty()
                    && order.ending() == null
                    && !trace.get(trace.size() - 1).startsWith("Resumed")) {
                checkLanding();
            }
            owed.add(effect);
        }
    }

    private void checkStart(int stage) {
        assertThat(landings).as("landings before a session").isZero();
        assertThat(failures).as("failed sessions").isLessThan(attempts);
        assertThat(spent.usd())
                .isLessThan(requireNonNullElse(config.limits().order().usd(), Double.MAX_VALUE));
        assertThat(spent.tokens())
                .isLessThan(requireNonNullElse(config.limits().day().tokens(), Long.MAX_VALUE));
        assertThat(owed)
                .as("only sessions in other worktrees run beside a session")
                .allMatch(other -> other instanceof Effect.StartSession sibling
                        && !order.workspace(sibling.stage()).equals(order.workspace(stage)));
    }

    private void checkLanding() {
        assertThat(order.stages()).allMatch(stage -> stage.status() == Stage.Status.DONE);
        if (gates && work.reach() == BranchContents.Reach.CODE) {
            assertThat(passed).as("trees that passed the gates").contains(work.code());
        }
        boolean onlyPlans = order.assignment().writesPlan() && work.reach() != BranchContents.Reach.CODE;
        if (!work.guarded().isEmpty() || (config.mode() != Mode.AUTO && !onlyPlans)) {
            assertThat(accepted).as("work that a person accepted").contains(work.patch());
        }
    }

    /** With nothing left to happen by itself, the order has ended or says what it waits for. */
    void checkAtRest() {
        if (order.step() == Order.Step.GONE || order.step() == Order.Step.CLOSED) {
            assertThat(order.ending().reason()).isNotBlank();
            assertThat(order.ending().kind() == Ending.Kind.LANDED).isEqualTo(landings == 1);
        } else if (order.hold() != null) {
            assertThat(order.hold().reason()).isNotBlank();
        } else {
            assertThat(order.startable())
                    .as("stages that only a cap holds back")
                    .isNotEmpty();
            assertThat(policy().capped(order)).isPresent();
        }
    }

    boolean gone() {
        return order.step() == Order.Step.GONE;
    }

    private TransitionFacts policy() {
        Map<String, InheritedFailure> failures = new HashMap<>();
        if (metByAnother) {
            failures.put("other", new InheritedFailure(gateRun(1, "target"), "", "", 1, 0, 0, false));
        }
        Optional.ofNullable(order.inherited()).ifPresent(own -> failures.put(order.id(), own));
        return new TransitionFacts(
                config,
                spent,
                now,
                new TargetHealth(TransitionFacts.gateFingerprint("target " + target, config.gates()), failures),
                OtherProjects.NONE);
    }

    boolean chance(int oneIn) {
        return random.nextInt(oneIn) == 0;
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
