package dev.noodle.brain.todos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BacklogTest {
    static Backlog parse(String text) {
        return Backlog.parse(text, "todos.md");
    }

    private static Todo only(String text) {
        assertThat(parse(text).todos()).hasSize(1);
        return parse(text).todos().get(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r"})
    void readsABacklog(String newline) {
        Backlog backlog = parse("""
                ---
                priority: [9, 3, 07] # first
                ---
                <!-- next-id: 12 -->
                # Todos
                3. [X] Before any section
                ## Backlog
                Some prose.
                7. [ ] Add a /healthz route #api ~small
                   for the balancer

                   - [ ] nested
                       - deeper #not_a_tag
                8) [ ]\tDocument it, depends on #7
                9. [ ] Rework [[plans/09-sign-in/overview|the plan]] sign-in
                10. [-] Dropped
                   - [ ] its child
                - [ ] A bullet
                - [2026-01-02] a date
                - [x](url) a link
                - [ ]

                > - [ ] quoted

                ```
                20. [ ] fenced
                ```
                <!--
                21. [ ] commented
                -->
                """.replace("\n", newline));

        assertThat(backlog.todos())
                .extracting(Todo::id, Todo::done, Todo::title, Todo::section, Todo::line, Todo::identified)
                .containsExactly(
                        tuple("3", true, "Before any section", "", 6, true),
                        tuple("7", false, "Add a /healthz route for the balancer", "Backlog", 9, true),
                        tuple("8", false, "Document it, depends on #7", "Backlog", 14, true),
                        tuple("9", false, "Rework sign-in", "Backlog", 15, true),
                        tuple("12", false, "A bullet", "Backlog", 18, false));
        Todo route = backlog.find("7").orElseThrow();
        assertThat(route.details()).isEqualTo("- [ ] nested\n    - deeper #not_a_tag");
        assertThat(route.tags()).containsExactly("api");
        assertThat(route.estimate()).isEqualTo("small");
        assertThat(backlog.inWorkOrder()).extracting(Todo::id).containsExactly("9", "7", "8", "12");
        assertThat(backlog.nextId()).isEqualTo(13);
        assertThat(backlog.warnings()).isEmpty();
    }

    @Test
    void aTagStartsAWordWithALetterOutsideCode() {
        Todo todo = only("1. [ ] #Hold C# #4 http://x/page#part `a #b` \\#c [[note #d]] <!-- #e --> #größe, ok");
        assertThat(todo.tags()).containsExactly("Hold", "größe");
        assertThat(todo.hasTag(Todo.HOLD)).isTrue();
        assertThat(todo.title()).isEqualTo("C# #4 http://x/page#part `a #b` \\#c [[note #d]], ok");
    }

    @Test
    void aStrayCommentOpenerHidesNeitherTagsNorTheId() {
        Todo todo = only("- [ ] Escape <!-- too #hold <!-- id:4 -->");
        assertThat(List.of(todo.id(), todo.title(), todo.tags()))
                .isEqualTo(List.of("4", "Escape <!-- too", List.of("hold")));
    }

    @Test
    void inTheDetailsLabelsCountOnlyOnALineOfTheirOwn() {
        Todo todo = only(
                "1. [ ] A\n\n   #hold\n   Like [[plans/old]] #no\n   - Plan: [[plans/new]]\n   ```\n   #include\n   ```\n");
        assertThat(todo.tags()).containsExactly("hold");
        assertThat(todo.plan()).isEqualTo("new");
        assertThat(todo.details()).isEqualTo("Like [[plans/old]] #no\n```\n#include\n```");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "plans/x",
                "plans/x.md",
                "plans/x/overview",
                "plans/x/overview.md",
                "archive/plans/x",
                "brain/plans/x/overview"
            })
    void findsThePlanHoweverItIsLinked(String target) {
        Todo todo = only("1. [ ] Do it [[" + target + "#Phase 1|alias]] [[plans/index]]");
        assertThat(todo.plan()).isEqualTo("x");
        assertThat(todo.planLink()).isEqualTo(target);
        assertThat(todo.text()).isEqualTo("Do it [[plans/index]]\n[[plans/x]]");
    }

    @Test
    void textIgnoresWhatIsNotTheRequest() {
        String text = only("9. [ ] Do it now\n   - [ ] part\n").text();
        assertThat(only("10. [x] Do it #hold <!-- id:4 -->\r\n  now\r\n\r\n\t- [x] part")
                        .text())
                .isEqualTo(text);
        assertThat(only("9. [ ] Do it now\n   - [ ] other part\n").text()).isNotEqualTo(text);
    }

    @Test
    void checkboxesIndentedTooLittleForMarkdownAreStillDetails() {
        assertThat(only("10. [ ] A\n  - [ ] b\n\n  c\n").details()).isEqualTo("- [ ] b\n\nc");
    }

    @Test
    void anIdCommentOutranksANumberAndRepeatsGetFreshIds() {
        Backlog backlog = parse("""
                <!-- next-id: 2 -->
                2. [ ] A
                1. [ ] B
                1. [ ] C <!-- id:2 -->
                01. [ ] D
                - [ ] E <!-- ticket:acme/app#5 --> <!-- id:ENG-7 -->
                """);
        assertThat(backlog.todos()).extracting(Todo::id).containsExactly("3", "1", "2", "4", "ENG-7");
        assertThat(backlog.repeatedIds())
                .containsExactly(new Backlog.Repeat("2", 2, 4), new Backlog.Repeat("01", 5, 3));
        assertThat(backlog.staleNextId().orElseThrow().line()).isEqualTo(1);
        Todo ticket = backlog.find("ENG-7").orElseThrow();
        assertThat(ticket.marker("ticket")).contains("acme/app#5");
        assertThat(ticket.title()).isEqualTo("E");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "A, depends on #3, #4 and #5. See #6",
                "A (BLOCKED BY #3 & #4, and #5)",
                "A, depends on #3 (the API), #4 (its docs) and on #5",
                "A, depends on todos #3/#4 + #5\n   * #6 is like it",
                "A\n\n   It is blocked\r\n   by #3, #4 and\r\n   #5\r\n\r\n   #6 is like it",
                "A. Depends on:\n   - #3, the API\n   - #4 and #5\n   - a decision, see #6",
                "A\n\n   **Blocked by:**\n\n   1. #3\n   2. #4\n   3. #5\n   ```\n   - #6\n   ```",
                "A depends on #hold\n   #3, #4; blocked by #5",
                "A `depends on #6`\n   - **Depends on:** #3 #4 #5\n   > blocked by #7"
            })
    void readsDependencies(String text) {
        assertThat(only("1. [ ] " + text).dependsOn()).containsExactly("3", "4", "5");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "#3-#5",
                "#3-5.",
                "#3 - #5",
                "#3\u2013#5",
                "#3 \u2013 5",
                "#3..#5",
                "#3..5 being done",
                "#3...#5",
                "#3\u2026#5",
                "#3 to #5",
                "#3 to 5, see #6",
                "#3 through #5",
                "#3 thru\n   #5",
                "todos #3-#4 and #5",
                "#3, #4-#5",
                "#3-#4-#5",
                ":\n   - #3-#4, the API\n   - #5",
                "**#3**-**#5**"
            })
    void readsARangeHoweverItIsSpelled(String range) {
        Backlog backlog =
                parse("1. [ ] A depends on " + range + "\n2. [ ] B\n3. [ ] C\n4. [ ] D\n5. [ ] E\n6. [ ] F\n");
        assertThat(backlog.find("1").orElseThrow().dependsOn()).containsExactly("3", "4", "5");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "#3 - 5 tests need it",
                "#3 to 5 decimal places",
                "#3 to be done",
                "#3. #5 is like it",
                "#3-2nd half"
            })
    void proseAfterAnIdIsNoRange(String text) {
        assertThat(only("1. [ ] A depends on " + text).dependsOn()).containsExactly("3");
    }

    @Test
    void aRangeHoldsTheOtherTodosThatExistAndItsEnds() {
        Backlog backlog = parse("""
        1. [x] A
        2. [ ] B depends on #5-#1
        4. [ ] C
        5. [x] D
        6. [ ] E depends on #4-#999999999999
        - [ ] F <!-- id:ENG-1 -->
        - [ ] G <!-- id:ENG-2 -->
        - [ ] H <!-- id:ENG-3 -->
        - [ ] I depends on #ENG-1-#ENG-3 <!-- id:I -->
        - [ ] J depends on #ENG-1..3 <!-- id:J -->
        """);
        assertThat(backlog.heldBy(backlog.find("2").orElseThrow())).contains("waits for #4");
        assertThat(backlog.warnings()).singleElement().asString().contains("todo 6 depends on #999999999999, which");
        for (String id : List.of("I", "J")) {
            assertThat(backlog.find(id).orElseThrow().dependsOn()).containsExactly("ENG-1", "ENG-2", "ENG-3");
            assertThat(backlog.find(id).orElseThrow().tags()).isEmpty();
        }
    }

    @Test
    void saysWhyATodoIsHeld() {
        Backlog backlog = parse("""
                1. [ ] A depends on #2
                2. [ ] B depends on #1
                3. [ ] C depends on #1 and #4
                4. [x] D depends on #5 and #99
                5. [ ] E depends on #4
                6. [ ] F depends on #6
                7. [ ] G depends on #ENG-9
                """);
        assertThat(backlog.heldBy(backlog.find("3").orElseThrow())).contains("waits for #1");
        assertThat(backlog.heldBy(backlog.find("5").orElseThrow())).isEmpty();
        assertThat(backlog.find("7").orElseThrow().tags()).isEmpty();
        assertThat(backlog.warnings())
                .containsExactly(
                        "todos.md:1: todo 1 is in a dependency cycle (#1, #2); remove one of its dependencies.",
                        "todos.md:2: todo 2 is in a dependency cycle (#1, #2); remove one of its dependencies.",
                        "todos.md:6: todo 6 is in a dependency cycle (#6); remove one of its dependencies.",
                        "todos.md:7: todo 7 depends on #ENG-9, which the backlog does not have; correct or remove that.");
        Backlog ticked = TodoEdits.tick(backlog, "1");
        assertThat(ticked.heldBy(ticked.find("2").orElseThrow())).isEmpty();
    }

    @Test
    void aCycleOfTenThousandNeedsNoDeepStack() {
        Backlog ring = parse(IntStream.rangeClosed(1, 10_000)
                .mapToObj(n -> n + ". [ ] T depends on #" + (n % 10_000 + 1) + "\n")
                .collect(Collectors.joining()));
        assertThat(ring.heldBy(ring.todos().get(5000)).orElseThrow()).contains("#8 and 9992 more");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            ~# Todos⏎⏎Buy milk => todos.md:3: there is text here but no todo
            1. [ ] A⏎2.[ ] B => todos.md:2: this looks like a todo
            1. [ ] A⏎2. [] B => todos.md:2: this looks like a todo
            1. [ ] A⏎2. [ ]B => todos.md:2: this looks like a todo
            <details>⏎1. [ ] A => todos.md:2: this looks like a todo
            1. [ ] A⏎```⏎2. [ ] B => todos.md:2: this block is never closed
            ---⏎priority: [1]⏎1. [ ] A => todos.md:1: the frontmatter is never closed
            ---⏎priority: [1]⏎1. [ ] A⏎--- => todos.md:3: this todo is inside the frontmatter
            """)
    void warnsOfWhatItDoesNotRead(String text, String warning) {
        assertThat(parse(text.replace("⏎", "\n").replace("~", "")).warnings())
                .singleElement()
                .asString()
                .startsWith(warning);
    }

    @Test
    void aCounterThatIsOnlyQuotedDoesNotCount() {
        assertThat(parse("Write `<!-- next-id: 50 -->` here.\n\n1. [ ] A\n   <!-- next-id: 60 -->\n")
                        .nextId())
                .isEqualTo(2);
    }

    @Test
    void pastedNoBreakSpacesAreSpaces() {
        Backlog backlog = parse("1. [ ] A\n2. [ ] B #ui depends on #1\n   - c\n".replace(' ', (char) 0xa0));
        Todo todo = backlog.find("2").orElseThrow();
        assertThat(List.of(todo.done(), todo.text(), todo.tags(), todo.dependsOn()))
                .isEqualTo(List.of(false, "B depends on #1\n- c", List.of("ui"), List.of("1")));
    }

    @Test
    void anEmptyBacklogIsNoMistake() {
        assertThat(parse("---\npriority: []\n---\n<!-- next-id: 1 -->\n# Todos\n\n## Backlog\n")
                        .warnings())
                .isEmpty();
    }
}
