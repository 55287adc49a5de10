package dev.noodle.brain.plans;

import static dev.noodle.brain.plans.Samples.waves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.noodle.brain.notes.LintFinding;
import dev.noodle.brain.plans.PlanImporter.Outcome;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import dev.noodle.markdown.Frontmatter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanImporterTest {
    private static final String TASKS = "specs/001-lending/tasks.md";
    private static final String SPEC_KIT = """
            # Tasks: Lending #hold

            Paths are from the root. See [the spec](spec.md).

            ## Phase 1: Setup

            - [X] T001 Make the folders

            ## Phase 2: Core

            ### Models

            - [x] T002 [P] Add the book in src/book.py
            - [ ] T003 [P] [US1] Add the loan in `src/loan.py`, not at https://example.com/a/b.html
              - With a due date
            - [ ] T004 Add src/api/[id]/route.ts for /api/loans (depends on T002-T003)

            ### Feedback

            <!-- validate: false -->
            [CHECKPOINT:decision]

            ## Final Phase: Polish

            - [ ] T005 Write the guide

            ## Validation Checklist

            - [ ] Each story has a test
            """;

    private final Path brain = Samples.brain();
    private final Path root = Objects.requireNonNull(brain.getParent());

    private PlanImporter.Result imported(String path, String text) {
        AtomicFiles.write(root.resolve(path), text);
        return PlanImporter.run(PlanSource.at(root, root.resolve(path)), brain);
    }

    private Plan plan(String path, String text) {
        return imported(path, text).plan().orElseThrow();
    }

    private void archive(Plan plan) {
        AtomicFiles.write(brain.resolve("archive/" + plan.path()), plan.text());
        Folders.delete(brain.resolve(plan.path()));
    }

    @Test
    void aSpecKitFeatureKeepsItsPhasesFilesAndDocuments() {
        for (String name : new String[] {"spec.md", "plan.md", "contracts/api.yaml"}) {
            AtomicFiles.write(root.resolve("specs/001-lending/" + name), "Words.");
        }
        PlanImporter.Result result = imported(TASKS, SPEC_KIT);
        Plan plan = result.plan().orElseThrow();

        assertThat(result.todo()).contains("Lending \\#hold [[plans/001-lending]]");
        assertThat(waves(plan)).isEqualTo("2 | 3");
        assertThat(plan.whyNot(false)).isEmpty();
        assertThat(PlanLint.check(plan, brain)).noneMatch(LintFinding::isError);
        Phase core = plan.phases().get(1);
        assertThat(core.files()).containsExactly("src/loan.py", "src/api/[id]/route.ts");
        assertThat(core.text()).contains("T003 [P] [US1]", "With a due date").doesNotContain("T002 [P]");
        assertThat(core.validate()).isNull();
        assertThat(core.checkpoint()).isNull();
        assertThat(PlanSource.documentsOf(plan))
                .containsExactly("specs/001-lending/spec.md", "specs/001-lending/plan.md");
        assertThat(plan.overview()).contains("contracts/api.yaml", "Paths are from the root.");
        assertThat(result.warnings()).singleElement().asString().startsWith(TASKS + ":29: the boxes of checklists");
        assertThat(SourceTicks.tick(SPEC_KIT, TASKS, plan)).isEqualTo(SPEC_KIT.replace("[ ] T", "[x] T"));
    }

    @Test
    void aKiroSpecRunsByItsNumbersWithoutItsOptionalTasks() {
        String path = ".kiro/specs/lending/tasks.md";
        String text = """
                # Implementation Plan

                - [ ] 1. Set up
                  - [x] 1.1 Make the folders
                  - [ ]* 1.2 Test them
                - [-] 2. Build lending (P)
                - [x] 2.1 Add the table
                - [ ] 2.2 Add the route
                  - _Requirements: 1.2_
                - [ ] 2.3* Measure it
                - [ ]   3. (P) Build returns
                - [ ] 4. (P) Build fines
                  - _Depends: 3_
                - [x] 5. Ship
                  - [ ] 5.1 Tell people
                - [ ] 6. Check
                """.replace("\n", "\r\n");
        PlanImporter.Result result = imported(path, text);
        Plan plan = result.plan().orElseThrow();

        assertThat(plan.title()).isEqualTo("Implement lending");
        assertThat(waves(plan)).isEqualTo("2 3 | 4 | 6");
        assertThat(plan.phases().get(1).text())
                .contains("Add the route", "Requirements")
                .doesNotContain("Add the table", "Measure");
        assertThat(result.warnings().toString())
                .contains(":14: this task is ticked", ":5: optional tasks are not run: 1.2, 2.3.");
        assertThat(SourceTicks.tick(text, path, plan))
                .isEqualTo(text.replace("[-]", "[x]").replaceAll("\\[ ](?= +(?:2\\.2|[346]\\.) )", "[x]"));
    }

    @Test
    void aSuperpowersPlanRunsByItsTasksWhateverItsFencesQuote() {
        AtomicFiles.write(root.resolve("docs/superpowers/specs/2026-01-02-lending-design.md"), "Words.");
        String path = "docs/superpowers/plans/2026-01-02-lending.md";
        String text = """
                # Lending Implementation Plan

                ## Chunk 1

                ### Task 1: The model

                **Files:**
                - Create: `src/loan.py`
                - Modify: `app.py:10-20`

                - [ ] **Step 1: Write the failing test in other/place.py**

                ````markdown
                ### Task 9: Quoted
                - [ ] Quoted
                ```
                ````

                - [ ] **Step 2: Commit**

                ## Chunk 2

                ### Task 2: The page

                - [ ] **Step 2: Commit**
                """;
        Plan plan = plan(path, text);

        assertThat(plan.title()).isEqualTo("Lending");
        assertThat(waves(plan)).isEqualTo("1 | 2");
        assertThat(plan.declaredFiles()).containsExactly("src/loan.py", "app.py");
        assertThat(PlanSource.documentsOf(plan)).containsExactly("docs/superpowers/specs/2026-01-02-lending-design.md");
        String added = "\n### Task 3: More\n\n- [ ] **Step 2: Commit**\n";
        assertThat(SourceTicks.tick(text + added, path, plan)).isEqualTo(text.replace("[ ] **", "[x] **") + added);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '^', textBlock = """
            '## 1. Model;- [x] 1.1 A;## 2. Tests;- [ ] 2.1 B;## Docs;- [ ] C'           ^ 2 | 3
            '## Tasks;### 1. A;- [ ] 1.1 A;### 1. B;- [ ] 1.1 B'                        ^ 1 | 2
            '## Phase 3.1: Setup;- T001 A;## Phase 3.2: Tests First;- T002 B;## Phase 3.3: Core;- T003 C' ^ 3.1 | 3.2
            '- [ ] T001 A;- [ ] T002 [P] B;- [ ] T003 [P] C;- [ ] T004 D'               ^ 1 | 2 3 | 4
            '- [ ] T001 [P] Edit src/a.py;- [ ] T002 [P] Edit src/a.py'                 ^ 1 | 2
            '- [ ] 1.1 A;- [ ] 1.2 B;- [ ] 2.1 C'                                       ^ 1 | 2
            '# P;- [ ] A;- [ ] B'                                                       ^ 1
            '## 1. A ✅;- [ ] A;## 2. B;- [-] B;- [ ] ~~C~~;## 3. D;- [/] D;## Future work;- [ ] E' ^ 3
            '## Phase 1: A;Do it.;## Phase 2: B;Do more.'                               ^ 1 | 2
            """)
    void theShapeDecidesWhatAPhaseIs(String text, String waves) {
        Plan plan = plan(TASKS, text.replace(';', '\n'));
        assertThat(plan.whyNot(false)).isEmpty();
        assertThat(waves(plan)).isEqualTo(waves);
    }

    @Test
    void aFenceInsideAFenceOfItsOwnLengthHidesNoTask() {
        String text = "### Task 1: A;```markdown;```sh;ls;```;## Quoted;```;- [ ] Save;### Task 2: B;- [ ] Commit;"
                .replace(';', '\n');
        Plan plan = plan(TASKS, text);

        assertThat(waves(plan)).isEqualTo("1 | 2");
        assertThat(plan.phases().get(0).text()).contains("```sh\nls\n```\n## Quoted\n```\n- [ ] Save");
        assertThat(SourceTicks.tick(text, TASKS, plan)).isEqualTo(text.replace("[ ]", "[x]"));
    }

    @Test
    void fencesThatDoNotPairUpAreLeftToTheParserAndASubtaskIsNoStrayHeading() {
        String text =
                "## Task 1: A;### Task 1a: B;```;```md;```;```;x;```;## Task 2: C;```sh;```sh;```;".replace(';', '\n');
        assertThat(NestedFences.flattened(text)).isEqualTo(text);
        assertThat(imported(TASKS, text).warnings()).isEmpty();
    }

    @Test
    void aPhaseWithoutTasksIsNamed() {
        assertThat(imported(TASKS, "## Phase 1: A\n- [ ] T001 A\n## Phase 2: B\nDo it.\n")
                        .warnings())
                .singleElement()
                .asString()
                .startsWith(TASKS + ":3: this heading has no tasks");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-[ ] T002 B", "[ ] T002 B", "- \\[ \\] T002 B", "- \u001b[31m[ ] T002 B"})
    void aBoxThatIsNoTaskIsNamed(String line) {
        assertThat(imported(TASKS, "- [ ] T001 A\n\n" + line + "\n").warnings())
                .singleElement()
                .asString()
                .startsWith(TASKS + ":3: this looks like a task");
    }

    @Test
    void anyListBecomesAPlanThatRunsAndWhoseLandingLeavesNoWork() {
        String[] lines =
                ("# Title;## Tasks;## Phase 1: A;## Phase 2 [P];### Phase 2: B;## Final Phase;## 3. C;### Task 1: D;### Tests first;## Notes;"
                                + "## Out of scope;## Feedback;- [ ] 1. E;- [ ] 2. (P) F;- [x] 2.1 G;  - [ ] 2.2 H;- [ ] 3.1 I;  - [ ]* J;- [ ] T001 [P] src/k.py;"
                                + "- [] L;- Plain;  - [ ] M;1. [ ] N;```;```sh;<!-- wave: x -->;Words.;;---")
                        .split(";", -1);
        Random random = new Random(7);
        for (int i = 0; i < 200; i++) {
            String text = random.ints(1 + random.nextInt(12), 0, lines.length)
                    .mapToObj(line -> lines[line] + "\n")
                    .collect(Collectors.joining());
            if (new TaskList(text, TASKS).groups().stream().anyMatch(TaskList.Group::open)) {
                Plan plan = plan(TASKS, text);
                String ticked = SourceTicks.tick(text, TASKS, plan);
                assertThat(plan.whyNot(false)).as(text).isEmpty();
                assertThat(ticked.replaceAll("\\[x?]", "[ ]")).as(text).isEqualTo(text.replaceAll("\\[x?]", "[ ]"));
                assertThat(new TaskList(ticked, TASKS).groups().stream().flatMap(TaskList.Group::wanted))
                        .as(text)
                        .isEmpty();
                Folders.delete(brain.resolve(plan.path()));
            }
        }
    }

    @Test
    void aLandingTicksARenumberedTaskButNoneThatIsNewOrReworded() {
        Plan plan = plan(TASKS, SPEC_KIT);
        String changed = SPEC_KIT.replace("- [ ] T005", "- [ ] T005 Draw it\n- [ ] T006")
                .replace("With a due date", "With a fine");

        assertThat(SourceTicks.tick(changed, TASKS, plan)).isEqualTo(changed.replaceAll("\\[ ](?= T00[46])", "[x]"));
    }

    @Test
    void importingAgainFollowsTheSourceAndLosesNoEdit() {
        Path file = brain.resolve(plan(TASKS, SPEC_KIT).path());
        TextFiles.edit(file, text -> Frontmatter.set(text, "pause_every", "1"));
        assertThat(imported(TASKS, SPEC_KIT).outcome()).isEqualTo(Outcome.UNCHANGED);

        PlanImporter.Result again = imported(TASKS, SPEC_KIT.replace("[ ] T005", "[x] T005"));
        assertThat(again.outcome()).isEqualTo(Outcome.UPDATED);
        assertThat(waves(again.plan().orElseThrow())).isEqualTo("2");
        assertThat(again.plan().orElseThrow().text()).contains("pause_every: 1");

        TextFiles.edit(file, text -> text + "\nMy own words.\n");
        assertThatThrownBy(() -> imported(TASKS, SPEC_KIT))
                .hasMessageContaining("brain/plans/001-lending.md: was edited");
        assertThat(TextFiles.read(file).orElseThrow()).endsWith("My own words.\n");
    }

    @Test
    void whatHasLandedIsNotImportedAgainThoughItHasNoBoxes() {
        String text = "# P\n\n### Task 1: A\n\nDo it.\n";
        archive(plan("docs/plans/p.md", text));

        assertThat(imported("docs/plans/p.md", text).outcome()).isEqualTo(Outcome.NOTHING_LEFT);
        assertThat(waves(plan("docs/plans/p.md", text + "\n### Task 2: B\n\nDo more.\n")))
                .isEqualTo("2");
    }

    @Test
    void aFinishedSourceMakesNoPlanAndADraftWaits() {
        assertThat(imported(TASKS, "- [x] T001 A\n").plan()).isEmpty();
        assertThat(imported("openspec/changes/archive/a/tasks.md", "- [ ] 1.1 A\n")
                        .plan())
                .isEmpty();
        assertThat(imported(TASKS, "# P\n**Status**: Completed\n- [ ] T001 A\n")
                        .warnings()
                        .toString())
                .contains(TASKS + ":2:");
        assertThat(Plans.list(brain).all()).isEmpty();
        assertThat(plan(TASKS, "# P\n**Status**: Draft\n- [ ] T001 A\n").status())
                .isEqualTo(PlanStatus.DRAFT);
    }

    @Test
    void anotherPlanOfTheSameNameIsLeftAlone() {
        AtomicFiles.write(brain.resolve("plans/001-Lending.md"), "Mine.");
        assertThat(plan(TASKS, SPEC_KIT).name()).isEqualTo("001-lending-2");
    }

    @Test
    void onlyPlansWithWorkLeftAndNoPlanYetAreCandidates() {
        plan(TASKS, SPEC_KIT);
        AtomicFiles.write(root.resolve(".kiro/specs/a/tasks.md"), "- [ ] 1. A\n");
        AtomicFiles.write(root.resolve("openspec/changes/b/tasks.md"), "- [x] 1.1 B\n");
        AtomicFiles.write(root.resolve("docs/plans/c.md"), "### Task 1: C\n");
        AtomicFiles.write(root.resolve("docs/plans/c-design.md"), "## Phase 1: C\n\nWords.\n");

        assertThat(PlanImporter.candidates(root, brain))
                .map(PlanSource::place)
                .containsExactly(".kiro/specs/a", "docs/plans/c.md");
    }

    @ParameterizedTest
    @CsvSource({
        "specs,'Name one plan, such as specs/001-lending.'",
        "gone,no such file",
        "../outside.md,outside the project",
        "README.md,has no tasks",
        "a.json,not a Markdown file",
        "brain/plans/p.md,plans already"
    })
    void whatCannotBeImportedIsNamed(String path, String message) {
        AtomicFiles.write(root.resolve(TASKS), SPEC_KIT);
        for (String file : new String[] {"../outside.md", "README.md", "a.json", "brain/plans/p.md"}) {
            AtomicFiles.write(root.resolve(file).normalize(), "Words.");
        }
        assertThatThrownBy(() -> PlanImporter.run(PlanSource.at(root, root.resolve(path)), brain))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message);
    }
}
