package dev.noodle.brain.todos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.noodle.files.BadInput;
import dev.noodle.files.DecodedText;
import dev.noodle.files.SampleEncodings;
import dev.noodle.markdown.Lines;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TodoMovesTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            1. [ ] A⏎2. [ ] B⏎3. [ ] C⏎   more⏎ => 3 => first => 3. [ ] C⏎   more⏎1. [ ] A⏎2. [ ] B⏎
            1. [x] A⏎2. [ ] B⏎3. [ ] C⏎ => 3 => first => 1. [x] A⏎3. [ ] C⏎2. [ ] B⏎
            1. [ ] A⏎⏎2. [ ] B⏎⏎3. [ ] C⏎ => 1 => last => 2. [ ] B⏎⏎3. [ ] C⏎⏎1. [ ] A⏎
            1. [ ] A⏎⏎2. [ ] B⏎ => 2 => first => 2. [ ] B⏎⏎1. [ ] A⏎
            Prose:⏎1. [ ] A⏎2. [ ] B⏎ => 2 => first => Prose:⏎⏎2. [ ] B⏎1. [ ] A⏎
            - [ ] A⏎- [ ] B⏎ => 2 => first => - [ ] B <!-- id:2 -->⏎- [ ] A <!-- id:1 -->⏎
            '## Now⏎⏎1. [ ] A⏎⏎## Later⏎⏎2. [ ] B⏎' => 1 => later => '## Now⏎⏎## Later⏎⏎2. [ ] B⏎1. [ ] A⏎'
            '## Now⏎⏎## Later⏎⏎2. [ ] B⏎' => 2 => Now => '## Now⏎⏎2. [ ] B⏎⏎## Later⏎'
            1. [ ] A⏎2. [ ] B⏎⏎## Done⏎ => 1 => Ideas => 2. [ ] B⏎⏎## Ideas⏎⏎1. [ ] A⏎⏎## Done⏎
            """)
    void aMovedTodoKeepsItsNumber(String before, String id, String to, String after) {
        TodoPlace place = switch (to) {
            case "first" -> new TodoPlace.First();
            case "last" -> new TodoPlace.Last();
            default -> new TodoPlace.Section(to);
        };
        assertThat(TodoMoves.move(parse(before), id, place).text()).isEqualTo(after.replace("⏎", "\r\n"));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            1. [ ] A⏎⏎   more⏎2. [ ] B⏎ => 1 => 2. [ ] B⏎
            '# T⏎⏎1. [ ] A⏎2. [ ] B⏎' => 2 => '# T⏎⏎<!-- next-id: 3 -->⏎⏎1. [ ] A⏎'
            ---⏎priority: [1, 2] # x⏎---⏎1. [ ] A⏎2. [ ] B⏎ => 1 => ---⏎priority: [2] # x⏎---⏎2. [ ] B⏎
            - [ ] A⏎- [ ] B⏎- [ ] C, depends on #2⏎ => 1 => - [ ] B <!-- id:2 -->⏎- [ ] C, depends on #2 <!-- id:3 -->⏎
            """)
    void aRemovedTodosIdNamesNoOther(String before, String id, String after) {
        assertThat(TodoMoves.remove(parse(before), List.of(id)).text()).isEqualTo(after.replace("⏎", "\r\n"));
    }

    @Test
    void aTodoThatAnotherDependsOnGoesOnlyWithIt() {
        Backlog backlog = parse("1. [ ] A⏎2. [x] B⏎3. [ ] C⏎4. [ ] D, depends on #1-#3⏎5. [ ] E⏎");
        assertThatThrownBy(() -> TodoMoves.remove(backlog, List.of("2")))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("names it in #4");
        assertThat(TodoMoves.remove(backlog, List.of("2", "4")).todos())
                .extracting(Todo::id)
                .containsExactly("1", "3", "5");
    }

    @Property(seed = "7", tries = 500)
    void aMoveChangesOnlyTheOrderOfLines(@ForAll Random random, @ForAll int form) {
        DecodedText saved = DecodedText.decode(
                new DecodedText(Backlogs.random(random), SampleEncodings.pick(form)).bytes(), "todos.md");
        Backlog before = parse(saved.content());
        Todo todo = Backlogs.anyTodo(random, before);
        String other = Backlogs.anyTodo(random, before).id();
        TodoPlace place = List.of(
                        new TodoPlace.First(),
                        new TodoPlace.Last(),
                        new TodoPlace.Before(other),
                        new TodoPlace.After(other),
                        new TodoPlace.Section("Later"))
                .get(random.nextInt(5));

        byte[] written =
                saved.with(TodoMoves.move(before, todo.id(), place).text()).bytes();

        Backlog after = parse(DecodedText.decode(written, "todos.md").content());
        assertThat(saved.with(after.text()).bytes()).isEqualTo(written);
        assertThat(meanings(after)).isEqualTo(meanings(before));
        assertThat(after.prioritised().stream().map(Todo::text))
                .containsExactlyElementsOf(
                        before.prioritised().stream().map(Todo::text).toList());
        assertThat(lines(after)).containsExactlyInAnyOrderElementsOf(lines(before));
        assertThat(Lines.withNewline(after.text(), DecodedText.newline(before.text())))
                .isEqualTo(after.text());
        List<String> ids = after.todos().stream().map(Todo::id).toList();
        assertThat(ids.stream().filter(id -> !id.equals(todo.id())))
                .containsExactlyElementsOf(before.todos().stream()
                        .map(Todo::id)
                        .filter(id -> !id.equals(todo.id()))
                        .toList());
        if (place instanceof TodoPlace.Section) {
            assertThat(after.require(todo.id()).section()).isEqualTo("Later");
        } else if (place.equals(new TodoPlace.After(other)) && !other.equals(todo.id())) {
            assertThat(ids).containsSequence(other, todo.id());
        } else if (place.equals(new TodoPlace.Before(other)) && !other.equals(todo.id())) {
            assertThat(ids).containsSequence(todo.id(), other);
        }
    }

    @Property(seed = "8", tries = 500)
    void aRemovalTakesOnlyItsOwnLines(@ForAll Random random) {
        Backlog before = parse(Backlogs.random(random));
        Todo todo = Backlogs.anyTodo(random, before);
        Assume.that(before.dependents(todo).stream().allMatch(other -> other.done() || other.equals(todo)));

        Backlog after = TodoMoves.remove(before, List.of(todo.id()));

        Map<String, List<Object>> others = meanings(before);
        others.remove(todo.id());
        assertThat(meanings(after)).isEqualTo(others);
        assertThat(after.nextId()).isGreaterThanOrEqualTo(before.nextId() - (todo.identified() ? 0 : 1));
        String cut = before.text().substring(0, todo.start()) + before.text().substring(todo.end());
        assertThat(lines(after))
                .isEqualTo(lines(parse(todo.id().equals("2") ? cut.replace("priority: [2]", "priority: []") : cut)));
    }

    @Property(seed = "9", tries = 500)
    void anEditChangesOnlyTheEditedWords(@ForAll Random random) {
        Backlog before = parse(Backlogs.random(random));
        Todo todo = Backlogs.anyTodo(random, before);
        String draft = todo.draft();

        assertThat(TodoEdits.redraft(before, todo.id(), draft.replace("\n", "\r\n")))
                .isSameAs(before);
        assertThat(TodoEdits.redraft(before, todo.id(), draft.replace("word", "NEW"))
                        .text()
                        .replace("NEW", "word"))
                .isEqualTo(before.text());
        String newline = DecodedText.newline(before.text());
        assertThat(TodoEdits.redraft(before, todo.id(), draft + "\n\n9. [ ] NEW")
                        .text()
                        .replaceFirst("(" + newline + "){2} +9\\. \\[ ] NEW", ""))
                .isEqualTo(before.text());
        Backlog retitled = TodoEdits.retitle(before, todo.id(), "NEW");
        assertThat(retitled.require(todo.id()))
                .extracting(Todo::title, Todo::details, Todo::plan, Todo::estimate)
                .containsExactly("NEW", todo.details(), todo.plan(), todo.estimate());
        assertThat(retitled.require(todo.id()).tags()).containsExactlyInAnyOrderElementsOf(todo.tags());
        assertThat(retitled.text())
                .startsWith(before.text().substring(0, todo.start()))
                .endsWith(before.text().substring(todo.end()));
    }

    @Test
    void aDraftHasTheTagsButNotTheEnginesComments() {
        Backlog backlog = parse("- [ ] A #ui <!-- ticket:7 --> <!-- id:4 -->⏎");
        assertThat(backlog.require("4").draft()).isEqualTo("A #ui");
        assertThat(TodoEdits.redraft(backlog, "4", "B #api <!-- id:9 -->\nWhy.").text())
                .isEqualTo("- [ ] B #api <!-- ticket:7 --> <!-- id:4 -->\r\n\r\n  Why.\r\n");
    }

    private static Map<String, List<Object>> meanings(Backlog backlog) {
        return backlog.todos().stream()
                .collect(Collectors.toMap(
                        Todo::id, todo -> List.of(todo.text(), todo.done(), todo.tags(), todo.dependsOn())));
    }

    /** Without what an edit may have to write: blank lines, ids and the new section's heading. */
    private static List<String> lines(Backlog backlog) {
        return backlog.text()
                .lines()
                .map(line -> line.replaceAll(" <!-- id:\\d+ -->|<!-- next-id: \\d+ -->|## Later", ""))
                .filter(line -> !line.isEmpty())
                .toList();
    }

    private static Backlog parse(String text) {
        return Backlog.parse(text.replace("⏎", "\r\n"), "todos.md");
    }
}
