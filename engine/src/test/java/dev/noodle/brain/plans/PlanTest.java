package dev.noodle.brain.plans;

import static dev.noodle.brain.plans.Samples.files;
import static dev.noodle.brain.plans.Samples.folder;
import static dev.noodle.brain.plans.Samples.plan;
import static dev.noodle.brain.plans.Samples.waves;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanTest {
    @Test
    void readsPhasesAsPeopleWriteThem() {
        Plan plan = plan("""
                # Phase 9 of the search work

                Intro.

                ## Phase 0: Index

                <!-- wave: 1 | depends_on: [] | files: [src/a.py (new), `b.py`, "lib/{x,y}.js"] -->
                Write `<!-- wave: 7 -->` above it.
                ```
                ## Phase 8: quoted
                [CHECKPOINT:decision]
                ```
                ### Phase 0 checks
                - [x] Phase 01: looked at by hand

                ## Phase 01 — Tokens
                <!-- wave: 1 | size: S -->

                ## **Phase 6a** - Query
                <!-- depends_on: [Phase 1, 0] -->

                ## Phase 6b
                ## Notes
                Last words.
                """.replace("\n", "\r\n"));
        assertThat(plan.problems()).isEmpty();
        assertThat(waves(plan)).isEqualTo("0 01 | 6a | 6b");
        assertThat(plan.phases()).extracting(Phase::title).containsExactly("Index", "Tokens", "Query", "");
        assertThat(plan.phases().get(0).files()).containsExactly("src/a.py", "b.py", "lib/{x,y}.js");
        assertThat(plan.phases().get(0).checkpoint()).isNull();
        assertThat(plan.phases().get(2).dependsOn()).containsExactly("01", "0");
        assertThat(plan.overview()).contains("Intro.", "Last words.").doesNotContain("Tokens");
        assertThat(plan.title()).isEqualTo("Phase 9 of the search work");
    }

    @Test
    void aPlanWithoutPhaseHeadingsIsOnePhase() {
        Plan plan = plan(
                "---\nid: 3\n---\n# Small\n<!-- files: [a] -->\nJust do it.\n\n## Phases of the moon\n## Testing\n");
        assertThat(waves(plan)).isEqualTo("1");
        assertThat(plan.phases().get(0).text()).startsWith("# Small").contains("Just do it.");
        assertThat(plan.declaredFiles()).containsExactly("a");
    }

    @Test
    void aFolderRunsInNumberOrderWithoutWhatIsTicked() {
        Plan plan = folder(
                """
                1. ~~[[plans/p/phase-1-a]]~~ done, unlike [[phase-2-b]]
                - [ ] [[phase-2-b]]
                - [x] [[phase-03-c|The third]]
                - [x] [Four](phase-4-d.md)
                - [x] Ask someone to read [[phase-6-e]]
                - [x] [[plans/other/phase-10-z]]
                ![[phase-7-sketch.png]]
                """,
                "phase-10-g.md",
                "phase-6a-f.md",
                "phase-6-e.md",
                "phase-4-d.md",
                "phase-03-c.md",
                "phase-2-b.md",
                "phase-1-a.md",
                "testing.md");
        assertThat(plan.problems()).isEmpty();
        assertThat(waves(plan)).isEqualTo("2 | 6 | 6a | 10");
        assertThat(plan.link()).isEqualTo("plans/p/overview");
        assertThat(plan.text()).containsSubsequence("Do phase-2-b", "Do phase-10-g", "Do testing");
    }

    @Test
    void oneFileCanTickItsPhasesToo() {
        Plan plan = plan(
                "- [x] Phase 1: A\n- [x] Phase 3 was discussed\n\n## Phase 1: A\n## ~~Phase 2: B~~\n## Phase 3: C\n## [x] Phase 4\n## Phase 5\n");
        assertThat(waves(plan)).isEqualTo("3 | 5");
        assertThat(plan("## ~~Phase 1~~\n").status()).isEqualTo(PlanStatus.DONE);
    }

    @Test
    void partsLandOneByOne() {
        Plan nested = plan(
                "## PR 1: A\nWhy.\n### T1 a\n<!-- wave: 1 -->\n### T2 b\n<!-- wave: 1 -->\n## PR 2: B\n### T3 c\n<!-- wave: 1 | depends_on: [PR 1] -->\n## PR 3: C\nAll of it.\n");
        assertThat(nested.problems()).isEmpty();
        assertThat(nested.parts()).extracting(LandablePart::number).containsExactly("1", "2", "3");
        assertThat(waves(nested)).isEqualTo("1 2 | 3 | PR3");
        Plan flat = plan("## PR 1\n<!-- wave: 1 -->\n## PR 2\n<!-- wave: 1 -->\n");
        assertThat(flat.parts()).hasSize(2);
        assertThat(waves(flat)).isEqualTo("1 | 2");
        assertThat(plan("## Phase 1\n## Phase 2\n").parts()).hasSize(1);
    }

    @Test
    void headingsThatOnlySpeakOfAPhaseAreNone() {
        Plan plan = plan(
                "## Changes From Previous Plan\n### Phase 1\nSplit.\n## Work\n### Phase 1\nGo.\n#### T1\n<!-- wave: 5 | files: [a] -->\n### Phase 2\n## Tests\n#### Phase 2 tests\n### T9: empty input\n");
        assertThat(plan.problems()).isEmpty();
        assertThat(waves(plan)).isEqualTo("1 | 2");
        assertThat(plan.phases().get(0).text()).contains("Go.");
        assertThat(plan.phases().get(0).wave()).isNull();
        assertThat(plan.phases().get(0).files()).containsExactly("a");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "make test",
                "cat a | grep -c b || [ -f c ]",
                "grep 'x | files: y' a",
                "test -f a || files: b",
                "echo it's | wc",
                "a | sed s:x:y:",
                "\"./a b\" \"c\""
            })
    void aValidateCommandKeepsItsPipes(String command) {
        for (String comment : List.of(
                "files: [a] | validate: " + command,
                "validate: " + command + " | files: [a]",
                "\nvalidate: " + command + "\nfiles: [a]\n")) {
            Phase phase =
                    plan("## Phase 1\n<!-- " + comment + " -->\n").phases().get(0);
            assertThat(phase.validate()).isEqualTo(command);
            assertThat(phase.files()).containsExactly("a");
        }
    }

    @Test
    void checkpointsCarryTheirInstructions() {
        Plan plan = plan(
                "---\npause_every: 3\nscope: Strict\n---\n## Phase 1\n**[CHECKPOINT:human-action]** Log in,\nthen wait.\n\nMore work.\n## Phase 2\n`[CHECKPOINT:decision]`\n## Phase 3\n## Phase 4\n[CHECKPOINT:decision]\n\nPick:\n\n- A\n- B\n");
        assertThat(plan.strict()).isTrue();
        assertThat(plan.waves())
                .extracting(wave -> wave.get(0).checkpoint())
                .containsExactly(
                        "human-action: Log in,\nthen wait.",
                        null,
                        "human-verify: Look over the work up to phase 3 (pause_every: 3).",
                        "decision: Pick:\n\n- A\n- B");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '^', textBlock = """
            '## Phase 1;<!-- depends_on: [2] -->;## Phase 2'                  ^ p.md:2: phases wait for each other in a cycle: 1 -> 2 -> 1
            '## Phase 1;;<!-- depends_on: [1] -->'                            ^ p.md:3: phases wait for each other in a cycle: 1 -> 1
            '## Phase 1;<!-- depends_on: [7] -->'                             ^ p.md:2: phase 1 depends on '7', which is no phase
            '## Phase 1;## Phase 2;## Phase 3;<!-- depends_on: [Phase 1-2] -->' ^ p.md:4: phase 3 depends on 'Phase 1-2'
            '## Phase 1;## Phase 01'                                          ^ p.md:2: phase 01 is also at plans/p.md:1
            '## Phase 1;<!-- wave: first -->'                                 ^ p.md:2: the wave of phase 1 is 'first'
            '## PR 1;<!-- depends_on: [2] -->;## PR 2;<!-- wave: 1 -->'       ^ p.md:2: phase 1 depends on '2', which lands later
            '## Phase 1;<!-- files: [a] ->;## Phase 2;<!-- wave: 2 -->'       ^ p.md:2: this block is not closed, and hides the heading on line 3
            '## Phase 1;~~~;code;## Phase 2'                                  ^ p.md:2: this block is not closed, and hides the heading on line 4
            ---;pause_every: often;---                                      ^ p.md:2: pause_every is 'often'
            ---;status: draft;# Plan                                        ^ p.md:1: the frontmatter is never closed
            """)
    void anInvalidPlanNamesTheLine(String text, String message) {
        Plan plan = plan(text.replace(';', '\n'));
        assertThat(plan.status()).isEqualTo(PlanStatus.INVALID);
        assertThat(plan.whyNot(false).orElseThrow()).contains(message);
    }

    @Test
    void missingAndUnreadableFilesMakeItInvalid() {
        assertThat(folder("# P\n\n- [[plans/p/phase-2-b]]\n", "phase-1-a.md")
                        .problems()
                        .toString())
                .contains("overview.md:3: the phase file plans/p/phase-2-b is missing");
        assertThat(Plan.parse("p", files("plans/p/phase-1.md", "x")).problems().toString())
                .contains("overview.md:1: this file is missing");
        assertThat(Plan.parse("p", files("plans/p.md", "x", "plans/p/overview.md", "y"))
                        .status())
                .isEqualTo(PlanStatus.INVALID);
        assertThat(plan("a\0b").problems().toString()).startsWith("[plans/p.md:1: holds NUL bytes");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '^', textBlock = """
            ---;status: Active;---;Go.                                               ^ planned
            ---;status: DRAFT;---                                                    ^ draft
            ---;Status: "planning";---                                               ^ draft
            ---;status: Canceled (see the other plan);---;## Feedback;x              ^ cancelled
            ---;status: completed;---                                                ^ done
            ---;status: draft;---;## Feedback;x                                      ^ feedback
            '### Clarifying Questions;1. Which?;## Feedback;That.'                     ^ feedback
            '## Feedback;<!-- write here -->;## Feedback widget;x'                     ^ planned
            ~~~;## Feedback;x;~~~                                                    ^ planned
            '### Clarifying Questions;1. Which?;## Phase 1;<!-- depends_on: [9] -->'   ^ questions
            '### Clarifying Questions (Non-blocking);1. Which?'                        ^ planned
            '### Clarifying Questions (non-blocking);A?;#### Clarifying Questions;B?'  ^ questions
            '### Clarifying Questions;None.'                                           ^ planned
            '## Readiness Declaration;;**EXECUTION READY.** Nothing is left, not one.' ^ planned
            '## Readiness Declaration;Status: READY_FOR_EXECUTION'                     ^ planned
            '## Readiness Declaration;- [ ] Not ready;- [x] Ready'                     ^ planned
            '## Readiness Declaration;- [ ] Ready;- [x] Blocked'                       ^ not-ready
            '## Readiness Declaration;**NOT READY**'                                   ^ not-ready
            '## Readiness Declaration;Ready once the key arrives'                      ^ not-ready
            '## Readiness Declaration (required);NOT READY'                            ^ not-ready
            '## Execution Readiness Declaration 🚦;NOT READY'                          ^ not-ready
            '## Readiness Declaration <!-- hint -->;NOT READY'                         ^ not-ready
            '- [[#Readiness Declaration]];- Next'                                      ^ planned
            '## Readiness Declaration;Ready: no'                                       ^ not-ready
            '## Readiness Declaration;## Next;Ready'                                   ^ not-ready
            **Readiness Declaration:** needs clarification                           ^ not-ready
            """)
    void theFirstStatusThatAppliesCounts(String text, String status) {
        Plan plan = plan(text.replace(';', '\n'));
        assertThat(plan.status().label()).isEqualTo(status);
        assertThat(plan.whyNot(false).isEmpty()).isEqualTo(status.equals("planned"));
    }

    @Test
    void frontmatterCanAskForApprovalButNotWaiveIt() {
        assertThat(plan("---\napproval: required\n---\nGo.").whyNot(false).orElseThrow())
                .contains("`noodle plan approve p`");
        assertThat(plan("---\napproval: auto\n---\nGo.").whyNot(true)).isPresent();
    }

    @ParameterizedTest
    @CsvSource({
        "plans/a.md,a,false",
        "plans/v1.2.md,v1.2,false",
        "plans/a/x/y.png,a,false",
        "plans/a.approved,a,true",
        "plans/a/b.approved,a,false",
        "plans/index.md,,false",
        "plans/.a.md,,false",
        "plans/a.txt,,false",
        "archive/plans/a.md,,false",
        "plans/../a.md,,false"
    })
    void knowsWhichPlanAPathBelongsTo(String path, String name, boolean marker) {
        assertThat(Plan.nameOf(path)).isEqualTo(Optional.ofNullable(name));
        assertThat(Plan.isMarker(path)).isEqualTo(marker);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "a ", "|", "1.", "'", "{", "*"})
    void longLinesAreRead(String piece) {
        assertThat(withLongLines(piece.repeat(20_000)).phases()).hasSize(1);
    }

    @Test
    void openBracketsAreReadUpToTheLimitOnAParagraphAndThenRefusedByName() {
        assertThat(withLongLines("[CHECKPOINT:".repeat(4_000)).phases()).hasSize(1);

        Plan dense = withLongLines("[CHECKPOINT:".repeat(20_000));
        assertThat(dense.status()).isEqualTo(PlanStatus.INVALID);
        assertThat(dense.whyNot(false).orElseThrow()).contains("too long for the number of brackets");
    }

    @Test
    void aHeadingOfEndlessSpacesIsRefusedByName() {
        assertThat(withLongLines(" ".repeat(400)).phases()).hasSize(1);
        assertThat(withLongLines(" ".repeat(20_000)).whyNot(false).orElseThrow())
                .contains("p.md:1: this heading has more than 500 spaces");
    }

    private Plan withLongLines(String line) {
        return plan("## Phase 1 x" + line + "x\n\n<!-- validate: x" + line + " -->\n\n## Readiness Declaration\nReady x"
                + line + "\n");
    }

    @Test
    void anAccountOfChangesNeitherTicksNorAddsAPhase() {
        assertThat(
                        waves(
                                plan(
                                        "## Phase 1\n## Phase 2\n## Notes\n### Changes From Previous Plan\n- [x] Phase 2: split, as asked\n#### Phase 3 (removed)\n")))
                .isEqualTo("1 | 2");
        assertThat(waves(folder(
                        "- [[phase-1-a]]\n### Clarifying Questions (non-blocking)\n- ~~Phase 1: which index?~~\n",
                        "phase-1-a.md")))
                .isEqualTo("1");
        assertThat(waves(plan("### Phase 1\n## Clarifying Questions (non-blocking)\nA?\n### Phase 2\n")))
                .isEqualTo("1 | 2");
    }

    @Test
    void aPhaseHeadingMayHaveASectionNumber() {
        assertThat(waves(plan("## 1. Problem\n## 2. Phase 1: A\n## 3.1 Phase 2\n## 4) ~~Phase 3~~\n## 5 T1 lines\n")))
                .isEqualTo("1 | 2");
    }

    @Test
    void aRemarkMayFollowAList() {
        Plan plan = plan("## Phase 1\n## Phase 2\n<!-- depends_on: [1] (its index) | files: [a, b] (both new) -->\n");
        assertThat(plan.problems()).isEmpty();
        assertThat(plan.declaredFiles()).containsExactly("a", "b");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\\[CHECKPOINT:decision\\] Pick one.",
                "[CHECKPOINT:decision: Pick one.]",
                "[CHECKPOINT: decision — Pick one.]",
                "[CHECKPOINT:decision - Pick one.]"
            })
    void aCheckpointIsNotLostToItsSpelling(String line) {
        assertThat(plan("## Phase 1\n" + line + "\n").phases().get(0).checkpoint())
                .isEqualTo("decision: Pick one.");
    }
}
