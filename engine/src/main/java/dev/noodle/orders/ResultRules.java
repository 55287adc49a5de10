package dev.noodle.orders;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.noodle.files.Excerpts;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** What follows from the answers of gates, the merge queue and clean-up. */
final class ResultRules {
    private static final int MAX_RACES = 10;
    private static final String TALK =
            "Make the changes that they ask for. If they ask for none, change nothing. Your final message is posted as the reply.";

    private ResultRules() {}

    static void learn(MutableOrder draft, Event.Fact fact) {
        boolean landing = draft.step == Order.Step.LANDING;
        boolean checking = landing || draft.step == Order.Step.GATES;
        boolean tidying = draft.step == Order.Step.CLOSING || draft.step == Order.Step.RELEASING;
        if (fact instanceof Event.GatesEnded ended) {
            when(draft.step == Order.Step.GATES, () -> gatesEnded(draft, ended));
        } else if (fact instanceof Event.Interrupted interrupted) {
            when(checking, () -> {
                backToChecks(draft);
                draft.work = requireNonNullElse(interrupted.work(), draft.work);
            });
        } else if (fact instanceof Event.Reread reread) {
            when(draft.step == Order.Step.CHECKS && draft.hold != null, () -> reread(draft, reread.work()));
        } else if (fact instanceof Event.Landed landed) {
            when(
                    draft.step != Order.Step.RELEASING && draft.step != Order.Step.GONE,
                    () -> landed(draft, landed.commit()));
        } else if (fact instanceof Event.LandingSetback setback) {
            when(checking, () -> landingFailed(draft, setback));
        } else if (fact instanceof Event.MergedGateFailed failed) {
            when(landing, () -> mergedGateFailed(draft, failed));
        } else if (fact instanceof Event.ReviewSetback setback) {
            when(landing, () -> changesRequested(draft, setback));
        } else if (fact instanceof Event.PullSeen seen) {
            when(!seen.pull().equals(draft.pull), () -> {
                draft.pull = seen.pull();
                draft.note(
                        false,
                        "Pull request " + seen.pull().number()
                                + (seen.pull().open() ? " was opened: " + seen.url() : " was closed without a merge."));
            });
        } else if (fact instanceof Event.Obstructed obstructed) {
            when(
                    (landing || draft.step == Order.Step.CLOSING)
                            && (draft.hold == null || draft.holds(Hold.Kind.OBSTRUCTED)),
                    () -> draft.hold = Hold.of(Hold.Kind.OBSTRUCTED, obstructed.reason()));
        } else if (fact instanceof Event.Unobstructed) {
            when(draft.holds(Hold.Kind.OBSTRUCTED), () -> draft.hold = null);
        } else if (fact instanceof Event.Stalled stalled) {
            when(checking, () -> backToChecks(draft));
            when(tidying || (checking && draft.hold == null), () -> draft.stall(stalled.reason(), false));
        } else if (fact instanceof Event.Finished) {
            when(tidying, () -> finished(draft));
        } else {
            throw new IllegalArgumentException("No rule takes in " + fact);
        }
    }

    /** An answer that comes when the order has moved on changes nothing. */
    private static void when(boolean awaited, Runnable rule) {
        if (awaited) {
            rule.run();
        }
    }

    private static void reread(MutableOrder draft, BranchContents work) {
        if (!work.patch().equals(draft.work.patch())) {
            draft.note(false, "A person changed the work by hand.");
        }
        draft.work = work;
        if (draft.holds(Hold.Kind.REVIEW) && Progression.cleared(draft)) {
            // What needed the review is gone, but nobody has said that the work is finished.
            draft.hold = Hold.of(Hold.Kind.QUESTION, "A person has taken it over by hand.");
        }
    }

    private static void landingFailed(MutableOrder draft, Event.LandingSetback setback) {
        backToChecks(draft);

        draft.work = draft.work.alsoMerging(setback.onto(), setback.conflicts());
        draft.announce(
                setback.conflicts().isEmpty() ? EngineEventType.GATE_FAILED : EngineEventType.MERGE_CONFLICT,
                setback.reason());
        boolean free = setback.race() && draft.races < MAX_RACES;
        draft.races += free ? 1 : 0;
        draft.setBack(setback.reason(), setback.detail(), free ? SetbackReason.Cost.RACE : SetbackReason.Cost.ATTEMPT);
    }

    private static void mergedGateFailed(MutableOrder draft, Event.MergedGateFailed failed) {
        backToChecks(draft);
        draft.history = draft.history.plus(failed.runs());
        draft.mergeTarget();
        BlameRules.gateFailed(
                draft,
                failed.runs().get(failed.runs().size() - 1),
                failed.onBase(),
                " once the work was merged with " + draft.assignment.target(),
                "");
    }

    private static void backToChecks(MutableOrder draft) {
        draft.step = Order.Step.CHECKS;
        if (draft.holds(Hold.Kind.OBSTRUCTED) || draft.holds(Hold.Kind.REVIEW) || draft.holds(Hold.Kind.CHECKPOINT)) {
            draft.hold = null;
        }
    }

    private static void changesRequested(MutableOrder draft, Event.ReviewSetback setback) {
        backToChecks(draft);
        draft.work = draft.work.alsoMerging(setback.onto(), List.of());
        setback.objections()
                .forEach(one -> draft.note(one.fromPerson(), one.fromPerson() ? one.whole() : one.heading()));
        String said = setback.objections().stream().map(Event.Objection::whole).collect(Collectors.joining("\n\n"));
        if (setback.talk()) {
            draft.talks++;
            draft.setBack(setback.reason(), TALK + "\n\n" + said, SetbackReason.Cost.TALK);
        } else {
            draft.setBack(setback.reason(), said, SetbackReason.Cost.ATTEMPT);
        }
    }

    private static void gatesEnded(MutableOrder draft, Event.GatesEnded ended) {
        backToChecks(draft);
        draft.stalls = 0;
        draft.work = ended.work();
        draft.history = draft.history.plus(ended.runs());
        FindingRules.gatesEnded(draft, ended);
        Optional<History.GateRun> failure = History.GateRun.failure(ended.runs());
        if (failure.isEmpty()) {
            draft.gated = ended.fingerprint();
            draft.inherited = null;
            draft.announce(EngineEventType.GATE_PASSED, "passed the gates");
            return;
        }
        BlameRules.gateFailed(draft, failure.get(), ended.onBase(), "", ignored(ended.findings()));
    }

    /** Why a gate may fail although its command passes for the agent. */
    private static String ignored(List<Finding> findings) {
        List<String> paths = findings.stream()
                .filter(finding -> finding.kind() == Finding.Kind.IGNORED_FILES)
                .map(Finding::path)
                .toList();
        return paths.isEmpty()
                ? ""
                : "The gates see only what is committed and what setup makes. Git ignores these files of yours, so they were missing: "
                        + String.join(", ", paths)
                        + ". If one is source, narrow the ignore rule or use git add -f.\n\n";
    }

    /** What has landed has landed, even if a cancel or a message was on its way. */
    private static void landed(MutableOrder draft, String commit) {
        boolean tooLate = draft.ending != null || !draft.setbacks.isEmpty();
        draft.hold = null;
        draft.stalls = 0;
        draft.setbacks.clear();
        // An order that was rebuilt from its branch learns only now how far it had come.
        draft.stages.replaceAll(Stage::done);
        draft.ending = Ending.landed(draft.assignment.target());
        draft.announce(
                EngineEventType.ORDER_COMPLETED,
                "landed as " + Excerpts.commit(commit) + ": " + draft.assignment.title()
                        + (tooLate ? " (a request to stop or change it came too late)" : ""));
        draft.enter(Order.Step.RELEASING, new Effect.Release());
    }

    private static void finished(MutableOrder draft) {
        Ending ending = requireNonNull(draft.ending);
        draft.hold = null;
        draft.stalls = 0;
        if (draft.step == Order.Step.RELEASING) {
            draft.step = Order.Step.GONE;
            return;
        }
        draft.step = draft.order().begun() ? Order.Step.CLOSED : Order.Step.GONE;
        if (draft.step == Order.Step.CLOSED) {
            draft.emit(new Effect.WriteProtocol());
        }
        boolean failed = ending.kind() == Ending.Kind.FAILED;
        draft.announce(
                failed ? EngineEventType.ORDER_FAILED : EngineEventType.ORDER_DROPPED,
                draft.order().state() + ": " + ending.reason());
    }
}
