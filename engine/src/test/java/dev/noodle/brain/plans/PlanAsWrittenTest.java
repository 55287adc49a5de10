package dev.noodle.brain.plans;

import static dev.noodle.brain.plans.Samples.brain;
import static dev.noodle.brain.plans.Samples.folder;
import static dev.noodle.brain.plans.Samples.waves;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.AtomicFiles;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans that were not written from the template. A semicolon stands for a line end. */
class PlanAsWrittenTest {
    private static Plan plan(String lines) {
        return Samples.plan(lines.replace(';', '\n'));
    }

    private static String lint(Plan plan) {
        return PlanLint.check(plan, target -> true, List.of()).toString();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "## Changes;Write CSV.;## Out of scope;### Phase 2: Drop the export;Later.",
                "Write CSV.;## \u001b[31mOut of scope\u001b[0m;### Phase 2: XML",
                "Write CSV.;## Future work;### Phase 2: XML;### Phase 3: PDF",
                "Write CSV.;## Phase 2 considerations;None yet.",
                "Write CSV.;## PR #412: what the review said;Quote cells.",
                "## Changes;Write CSV.;## Phase 2 (future);XML.",
                "## How it runs;### Phase 1: Parse;### Phase 2: Emit;## Implementation steps;Write CSV.",
                "Write CSV.;## Final phase;Look at it."
            })
    void aMentionIsNotTheWholePlan(String text) {
        Plan plan = plan("# Export;" + text);
        assertThat(plan.phases())
                .singleElement()
                .satisfies(whole -> assertThat(whole.text()).contains("Write CSV."));
        assertThat(plan.whyNot(false)).isEmpty();
        assertThat(lint(plan)).containsAnyOf("only seems to mention", "out of scope");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '^', textBlock = """
            '## Phase 1: A;## Phase 2: B;## Final Phase: Polish'                        ^ 1 | 2 | final
            '## Phase A: X;## Phase B: Y;<!-- depends_on: [] -->;## Phase C;<!-- depends_on: [A, Phase B] -->' ^ A B | C
            '## Phase I - X;## Phase II - Y;## Phase Three: Z'                          ^ I | II | 3
            '## Chunk 1;### Task 1: A;<!-- wave: 1 -->;## Chunk 2;### Task 2: B;<!-- wave: 1 -->' ^ 1 2
            '### Task 1: A;### Task 2: B;<!-- depends_on: [Task 1] -->'                 ^ 1 | 2
            '## PR 1;### Task 1: A;## PR 2;### Task 1: B'                               ^ 1 | 2
            '## Phase 1;### Task 1: A;### Task 2: B'                                    ^ 1
            '## API;### Task 1: A;Go.;## Page;### Task 1: B'                            ^ 1
            '### Task 1: A;```md;```sh;```;## Quoted;```;Go.;### Task 2: B'             ^ 1
            '### Task 1: A;```md;```sh;```;## Quoted;```;```sh;```;### Task 2: B'       ^ 1
            '## Phase A: X;### T1 a;### T2 b'                                           ^ 1 | 2
            '## Phase 2: The rest;Go.;## Verification;Test.'                            ^ 2
            '## Phase 1: A;## Phase 2: B;## Non-goals;### Phase 3: C'                   ^ 1 | 2
            '## Phase 1: A;## Phase 2: B;## Phase dependencies;In order.'               ^ 1 | 2
            '## Phase 1: A ✅;## ✔️ Phase 2: B;## Phase 3: C (done in May);## Phase 4: D — COMPLETE;## Phase 5' ^ 5
            '## Phase 1: A;## Phase 2: B (deferred);## Phase 3 [cancelled];## Phase 4 (future, not now)' ^ 1
            '## Phase 1: Show ✅ in lists;## Phase 2: Mark as done;## Phase 3 (complete rewrite);## Phase 4 - Planning' ^ 1 | 2 | 3 | 4
            '## Phase 1;**Status:** Complete;## Phase 2;Status: not started'            ^ 2
            '## Phase 1;**Goal**: A.;- [X] T001 A;- [x] T002 B;## Phase 2;- [x] C;- [ ] D' ^ 2
            '## Phase 1;Prerequisites:;- [x] A key;;Go.;## Phase 2;Go.;### Decisions;- [x] CSV' ^ 1 | 2
            '- ✅ Phase 1: A;- Phase 2: B (done);## Phase 1;## Phase 2;## Phase 3'      ^ 3
            '| Phase | Status |;|-|-|;| 1 | Done |;| 2 | Open |;;## Phase 1;## Phase 2' ^ 2
            """)
    void thePhasesThatAreMeantRun(String text, String waves) {
        Plan plan = plan(text);
        assertThat(plan.whyNot(false)).isEmpty();
        assertThat(waves(plan)).isEqualTo(waves);
    }

    @Test
    void phaseFilesMayHaveLetters() {
        assertThat(waves(folder(
                        "- [x] [[phase-a-model]]\n",
                        "phase-final.md",
                        "phase-g.md",
                        "phase-b-api.md",
                        "phase-a-model.md",
                        "phase-notes.md")))
                .isEqualTo("b | g | final");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '^', textBlock = """
            '# P;;**Status:** Draft;## Phase 1;Go.'          ^ draft     ^ "Draft" at plans/p.md:3
            '# P;**Status: COMPLETED**;Go.'                  ^ done      ^ p.md:2
            '# P;> **Date**: May | **Status**: ✅ Shipped;Go.' ^ done    ^ p.md:2
            '# P;Go.;## Status;;Superseded by the other.'    ^ cancelled ^ p.md:3
            '# P;## Status: on hold;Go.'                     ^ draft     ^ p.md:2
            '# P ✅;Go.'                                     ^ done      ^ p.md:1
            '# [DRAFT] P;Go.'                                ^ draft     ^ p.md:1
            ---;draft: true;---;Go.                          ^ draft     ^ p.md:2
            ---;status: ✅;---;Go.                           ^ done      ^ status: ready
            '# P;- [x] One;- [x] Two'                        ^ done      ^ no phase left
            ''                                               ^ planned   ^ is empty
            '# P;<!-- to be written -->;## Approach'         ^ planned   ^ is empty
            '## Phase 1;Write the index and its tests.;- [x] Agreed' ^ planned ^ p.md:3: every box of phase 1
            '## Phase 1;## Phase 2 (blocked)'                ^ planned   ^ p.md:2: phase 2 is marked
            '## Phase 1;## Step 2: More'                     ^ planned   ^ p.md:2: this looks like a phase
            '## Phase 1;## Cleanup phase: More'              ^ planned   ^ p.md:2: this looks like a phase
            '## Out of scope;### Phase 1;### Phase 2'        ^ planned   ^ p.md:2: every phase is
            '## Phase 1;<!-- wave: 1 | verify: make -->'     ^ planned   ^ p.md:2: phase 1 has the key `verify`
            '## Phase 1;<!-- validate: make | after: 2 -->'  ^ planned   ^ the key `after`
            '## Step 1;<!-- validate: a -->;Go.;## Step 2;<!-- validate: b -->' ^ planned ^ p.md:5: this `validate` is not used
            """)
    void whatIsFinishedOrInDoubtDoesNotRunAndSaysWhere(String text, String status, String reason) {
        Plan plan = plan(text);
        assertThat(plan.status().label()).isEqualTo(status);
        assertThat(plan.whyNot(false).orElseThrow()).contains(reason);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# Draft orders;Go.",
                "# P;Status: ✅ Ready;Go.",
                "# P;Status: phase 1 is done;Go.",
                "# P;## The model;Status: draft or sent",
                "# P;```;status: done;```",
                "# P;Go.;## Readiness Declaration;- [x] Ready",
                "## Phase 1;<!-- TODO: ask -->;<!-- wave: 1 | size: S -->"
            })
    void theseWordsHoldNothing(String text) {
        assertThat(plan(text).whyNot(false)).isEmpty();
    }

    @Test
    void anUnknownKeyIsNamed() {
        assertThat(lint(plan("## Phase 1;<!-- wave: 1 | size: S -->")))
                .contains("p.md:2: warning: phase 1 has the key `size`");
    }

    @Test
    void aFoldersStrayPhaseHoldsIt() {
        assertThat(folder("Go.", "01-model.md").whyNot(false).orElseThrow())
                .contains("01-model.md:1: this file is not run");
        assertThat(folder("Go.", "phase-1.md", "phases/phase-2.md").whyNot(false))
                .isPresent();
        assertThat(folder("## Phase 1: A\n## Phase 2: B\n", "phase-1.md")
                        .whyNot(false)
                        .orElseThrow())
                .contains("overview.md:2: this phase has no file");
        assertThat(folder("Go.", "phase-1.md", "01-research.md").whyNot(false)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"# P\n**Status:** Draft\nGo.", "## Phase 1\n<!-- verify: make -->"})
    void anApprovalSettlesADoubt(String text) {
        Path brain = brain("plans/p.md", text);
        PlanApproval.approve(brain, "p", null, Instant.EPOCH);
        assertThat(Plans.load(brain, "p").orElseThrow().whyNot(true)).isEmpty();
    }

    @Test
    void aTickInTheIndexFinishesAPlanUntilItIsTakenBack() {
        Path brain = brain(
                "plans/a/overview.md",
                "Go.",
                "plans/b.md",
                "Go.",
                "plans/c.md",
                "Go.",
                "plans/d.md",
                "Go.",
                "plans/index.md",
                "- [x] [[plans/a]]\n- ~~[B](b.md)~~\n- [x] [[archive/plans/c]], before [[c]]\n- [ ] [[plans/d]]\n");
        Plans plans = Plans.list(brain);
        assertThat(plans.all())
                .map(plan -> plan.status().label())
                .containsExactly("done", "done", "planned", "planned");
        assertThat(plans.require("b").whyNot(false).orElseThrow()).contains("plans/index.md:2");

        AtomicFiles.write(brain.resolve("plans/index.md"), "- [ ] [[plans/a]]\n");
        assertThat(plans.relist().require("a").whyNot(false)).isEmpty();
    }
}
