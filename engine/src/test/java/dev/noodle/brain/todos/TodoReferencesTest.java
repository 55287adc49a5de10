package dev.noodle.brain.todos;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TodoReferencesTest {
    private static final String GAPPED = "1. [ ] Guide\n3. [ ] Copy\n4. [x] Typo\n5. [ ] Drop, depends on #3\n";
    private static final String CLOSED = "1. [ ] Guide\n2. [ ] Copy\n3. [x] Typo\n4. [ ] Drop, depends on #3\n";
    private static final String MENDED = CLOSED.replace("#3", "#2");
    private static final String SECTIONS = "## A\n1. [x] Old\n2. [ ] Drop, depends on #1\n## B\n1. [ ] Copy\n";

    private static Backlog parse(String text) {
        return Backlog.parse(text, "todos.md");
    }

    /** The last of these versions, mended. */
    private static Backlog after(String first, String... later) {
        TodoReferences references = TodoReferences.of(parse(first));
        for (String text : later) {
            references = references.next(parse(text));
        }
        return references.mended().backlog();
    }

    /** The first word of each todo that may run, in the order of work. */
    private static List<String> free(Backlog backlog) {
        return backlog.inWorkOrder().stream()
                .filter(todo -> backlog.heldBy(todo).isEmpty())
                .map(todo -> todo.title().split("[ ,]", -1)[0])
                .toList();
    }

    private static String counted(String text, int first, int step) {
        int[] next = {first - step};
        return Pattern.compile("(?m)^\\d+(?=\\. )").matcher(text).replaceAll(number -> "" + (next[0] += step));
    }

    @Test
    void dependenciesAndPriorityFollowTheirTodos() {
        String priority = "---\npriority: [5, 3]\n---\n";
        TodoReferences.Mended mended = TodoReferences.of(parse(priority + GAPPED))
                .next(parse(priority + CLOSED))
                .mended();
        assertThat(mended.backlog().text()).isEqualTo("---\npriority: [4, 2]\n---\n" + MENDED);
        assertThat(mended.notes())
                .containsExactly(
                        "todos.md:7: todo 4 now depends on #2, not #3.",
                        "todos.md:2: priority is now [4, 2], not [5, 3].");
    }

    @Test
    void whatAPersonHasUpdatedOrChangedIsLeftAlone() {
        assertThat(after(GAPPED, MENDED).text()).isEqualTo(MENDED);
        assertThat(after(GAPPED.replace("#3", "#3, #4"), CLOSED.replace("#3", "#2, #3"))
                        .text())
                .endsWith("#2, #3\n");
        assertThat(after(GAPPED, GAPPED.replace("#3", "#4")).text()).endsWith("depends on #4\n");
        assertThat(after(GAPPED, CLOSED, MENDED, GAPPED).text()).isEqualTo(GAPPED);
    }

    @Test
    void aReferenceThatCameWithTheRenumberingIsHeldUntilItsCommentIsDeleted() {
        String before = GAPPED.replace(", depends on #3", "");
        Backlog held = after(before, CLOSED);
        assertThat(free(held)).containsExactly("Guide", "Copy");
        assertThat(held.warnings())
                .containsExactly("todos.md:4: todo 4 may depend on the wrong todo, because the numbers changed around"
                        + " #3; check what it depends on, then delete its <!-- renumbered:3 --> comment.");
        assertThat(free(after(before, CLOSED, held.text(), CLOSED))).contains("Drop");
    }

    @Test
    void aNewReferenceThatFitsOnlyOneNumberingIsReadInThatOne() {
        assertThat(after("1. [ ] A\n3. [ ] B\n", "1. [ ] A\n2. [ ] B\n3. [ ] C, depends on #3\n")
                        .text())
                .endsWith("C, depends on #2\n");
        assertThat(after("1. [ ] A\n3. [ ] B\n", "1. [ ] A\n2. [ ] B\n3. [ ] C, depends on #2\n")
                        .text())
                .endsWith("C, depends on #2\n");
    }

    @Test
    void anEditorsOlderCopyDoesNotFreeTheTodo() {
        assertThat(free(after(GAPPED, CLOSED, MENDED, CLOSED + "5. [ ] More\n")))
                .doesNotContain("Drop");
    }

    @Test
    void aDeletedTodosNumberDoesNotPassItsReferencesOn() {
        String before = "---\npriority: [3, 5]\n---\n" + GAPPED;
        String deleted = before.replace("3. [ ] Copy\n", "");
        Backlog mended = after(before, deleted, counted(deleted, 2, 1));
        assertThat(free(mended)).containsExactly("Guide");
        assertThat(mended.text()).contains("priority: [4]");
        assertThat(parse(deleted).warnings())
                .contains("todos.md:2: priority names #3, which the backlog does not have; correct or remove that.");
    }

    @Test
    void aTodoThatIsCutAndPastedInTwoSavesIsFoundAgain() {
        String cut = GAPPED.replace("3. [ ] Copy\n", "");
        assertThat(after(GAPPED, cut, counted(cut + "9. [ ] Copy\n", 1, 1)).text())
                .contains("Drop, depends on #4\n");
    }

    @Test
    void soIsWhatSuchATodoDependsOn() {
        String cut = GAPPED.substring(0, GAPPED.indexOf("5. "));
        assertThat(after(GAPPED, cut, counted(cut, 1, 1), CLOSED).text()).isEqualTo(MENDED);
    }

    @Test
    void aDependencyByNameNeedsNoMendingAndOneOnAnItemInProgressIsHeld() {
        String named = "1. [ ] A\n3. [ ] T001 Copy\n4. [x] Typo\n5. [ ] T002 Drop (depends on T001)\n";
        assertThat(after(named, counted(named, 1, 1)).text()).isEqualTo(counted(named, 1, 1));
        String begun = "1. [ ] A\n3. [/] Copy\n4. [/] Typo\n5. [ ] Drop, depends on #3\n";
        String closed = counted(begun, 1, 1);
        assertThat(free(after(begun, closed, closed.replace("[/] Typo", "[x] Typo"))))
                .containsExactly("A");
    }

    @Test
    void aNumberThatTwoTodosShareIsInDoubtUntilACommentSettlesIt() {
        Backlog shared = TodoEdits.assignIds(parse(SECTIONS));
        assertThat(free(parse(SECTIONS))).containsExactly("Copy");
        assertThat(shared.warnings())
                .singleElement()
                .asString()
                .startsWith("todos.md:3: todo 2 depends on #1, which is the number of the todos on lines 2, 5;");
        assertThat(free(after(shared.text(), counted(shared.text(), 1, 1)))).containsExactly("Copy");
        assertThat(free(after(shared.text(), shared.text().replace("Old", "Old <!-- id:1 -->"))))
                .contains("Drop");
        assertThat(free(parse(SECTIONS.replace("[ ] Copy", "[x] Copy")))).containsExactly("Drop");
    }

    @Test
    void aReferenceThatWasClearStaysSoWhenAnotherSectionCountsFromOne() {
        assertThat(free(after(SECTIONS.substring(0, SECTIONS.indexOf("## B")), SECTIONS)))
                .containsExactly("Drop", "Copy");
    }

    @Test
    void anOrderFollowsItsTodoThoughItsReferencesWereMendedToo() {
        String text = parse(GAPPED).require("5").text();
        Backlog now = parse(MENDED + "5. [ ] Another\n");
        assertThat(TodoMatch.follow("5", text, parse(GAPPED), now).map(Todo::id))
                .contains("4");
        assertThat(TodoMatch.follow("5", text, now, now).map(Todo::id)).contains("4");
    }

    @Test
    void aMergeKeepsOurNumbersAndTheirMeaning() {
        String base = "---\npriority: [3, 4]\n---\n" + GAPPED.replace("#3", "#3, #4");
        String ours = base.replace("Guide", "Guide #docs");
        assertThat(BacklogMerge.merge(base, ours, counted(base, 1, 1))).isEqualTo(ours);
    }

    @Property(seed = "18", tries = 300)
    void renumberingNeverChangesWhichTodosMayRun(@ForAll Random random) {
        String text = randomBacklog(random);
        List<String> free = free(parse(text));
        TodoReferences references = TodoReferences.of(parse(text));
        for (int round = 0; round < 3; round++) {
            String before = references.backlog().text();
            String renumbered =
                    counted(before, 1 + random.nextInt(4), random.nextInt(6) == 0 ? 0 : 1 + random.nextInt(2));
            String story = text + "\n" + before + "\n" + renumbered + "\n";
            references = references.next(parse(renumbered));
            Backlog mended = references.mended().backlog();
            assertThat(free(mended)).as("%s", story + mended.text()).isEqualTo(free);
            if (round == 0) {
                for (String ours : List.of(text, text + "\nA note.\n")) {
                    String merged = BacklogMerge.merge(text, ours, renumbered);
                    assertThat(free(parse(merged))).as("%s", story + merged).isEqualTo(free);
                }
            }
            if (random.nextBoolean()) {
                references = references.next(mended);
                assertThat(references.mended().notes())
                        .as("%s", story + mended.text())
                        .isEmpty();
            }
        }
    }

    /** With gaps, todos out of order, ranges, cycles, and references to todos that are gone. */
    private static String randomBacklog(Random random) {
        List<Integer> numbers =
                new ArrayList<>(IntStream.rangeClosed(1, 10).boxed().toList());
        Collections.shuffle(numbers, random);
        List<Integer> ids = numbers.subList(0, 3 + random.nextInt(6));
        StringBuilder text = new StringBuilder("---\npriority: [" + ids.get(2) + ", " + ids.get(0) + "]\n---\n");
        if (random.nextBoolean()) {
            Collections.sort(ids);
        }
        for (int id : ids) {
            int one = numbers.get(random.nextInt(ids.size() + 1));
            int other = ids.get(random.nextInt(ids.size()));
            text.append(id + Backlogs.pick(random, ". [ ] ", ". [ ] ", ". [x] ") + "word" + id)
                    .append(Backlogs.pick(
                            random,
                            "",
                            "",
                            " <!-- id:" + id + " -->",
                            ", depends on #" + one,
                            " (blocked on task " + one + ")",
                            ", depends on " + one + "-" + other,
                            ", blocked by #" + one + " and #" + other,
                            ", depends on #" + one + "-#" + other,
                            "\n    - depends on #" + other))
                    .append('\n');
        }
        return text.toString();
    }
}
