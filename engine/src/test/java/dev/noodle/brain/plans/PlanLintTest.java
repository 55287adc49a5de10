package dev.noodle.brain.plans;

import static dev.noodle.brain.plans.Samples.brain;
import static dev.noodle.brain.plans.Samples.folder;
import static dev.noodle.brain.plans.Samples.plan;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.BundledFiles;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlanLintTest {
    private static final String PRINCIPLES = "# Principles\n\n## Small steps\n\n## Prove it works\n";

    @Test
    void eachFindingHasItsLine() {
        Plan plan = plan("""
                # Test plan
                By [[small-steps]]; see [[notes/here]], [[gone]], [it](gone.md), `[[quoted]]` and [[notes/new]].
                ## Phase 1
                <!-- wave: 1 | files: [a, b, c, brain/notes/new.md] -->
                ## Phase 2
                <!-- wave: 1 | depends_on: [5] | files: [a/x] -->
                """);
        Path brain = brain("notes/here.md", "", "principles/small-steps.md", "", "principles/prove-it.md", "");
        assertThat(PlanLint.check(plan, brain))
                .extracting(finding -> finding.toString().split("\\. ", 2)[0])
                .containsExactly(
                        "plans/p.md:1: warning: the plan doesn't say how its work is checked",
                        "plans/p.md:1: warning: the plan cites 1 of the brain's principles",
                        "plans/p.md:2: the link [[gone]] leads to no note",
                        "plans/p.md:2: the link gone.md leads to no note",
                        "plans/p.md:3: warning: phase 1 touches 4 files",
                        "plans/p.md:5: warning: phase 2 shares a/x with phase 1 in wave 1, so they run one after the other",
                        "plans/p.md:6: phase 2 depends on '5', which is no phase of this plan");
    }

    @Test
    void aPlanMayTouchFifteenFiles() {
        String phases = IntStream.rangeClosed(1, 15)
                .mapToObj(n -> "## Phase " + n + "\n<!-- files: [f" + n + "] | validate: true -->\n")
                .collect(joining());
        assertThat(PlanLint.check(plan(phases), brain())).isEmpty();
        assertThat(PlanLint.check(plan(phases + "## Phase 16\n<!-- files: [g] -->\n"), brain()))
                .singleElement()
                .asString()
                .contains("touches 16 files");
    }

    @Test
    void aMissingPhaseFileIsToldOnceAndAStrayOneIsNamed() {
        assertThat(PlanLint.check(
                        folder("## Verification\n[[phase-1-a]] [[phase-2-b]]\n", "phase-1-a.md", "phase-last.md"),
                        brain()))
                .extracting(finding -> finding.path() + " " + finding.severity())
                .containsExactly("plans/p/overview.md ERROR", "plans/p/phase-last.md WARNING");
    }

    @Test
    void theTemplateIsCleanOnceItIsFilledIn() {
        String template = BundledFiles.text("templates/plans/plan.md");
        assertThat(plan(template).status()).isEqualTo(PlanStatus.DRAFT);
        assertThat(PlanLint.check(plan(template), brain())).isEmpty();
        Plan filled = plan(template.replace("status: draft", "status: ready")
                .replace("{{A second one.}}", "Small steps; prove it works."));
        assertThat(PlanLint.check(filled, brain("principles.md", PRINCIPLES))).isEmpty();
        assertThat(filled.whyNot(false)).isEmpty();
        assertThat(Samples.waves(filled)).isEqualTo("1 | 2");
        assertThat(filled.phases()).allMatch(phase -> phase.checkpoint() == null);
    }

    @Test
    void aCheckpointOutsideEveryPhaseIsNamed() {
        Plan plan = plan(
                "## Phase 1\n[CHECKPOINT:decision]\n## [CHECKPOINT:decision]\n## Phase 2\n## Verification\n`[CHECKPOINT]`\n");
        assertThat(PlanLint.check(plan, brain()))
                .singleElement()
                .asString()
                .startsWith("plans/p.md:3: warning: this checkpoint is in no phase");
    }
}
