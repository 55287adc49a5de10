package dev.noodle.brain.todos;

import static dev.noodle.brain.todos.BacklogTest.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.noodle.files.BadInput;
import dev.noodle.files.DecodedText;
import dev.noodle.files.SampleEncodings;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TodoEditsTest {
    @Test
    void labelsGoBeforeTheIdComment() {
        Backlog backlog = parse("- [ ] A <!-- id:4 -->  \r\n  more\r\n");
        assertThat(TodoEdits.linkPlan(TodoEdits.addTag(backlog, "4", Todo.FAILED), "4", "plans/a")
                        .text())
                .isEqualTo("- [ ] A #failed [[plans/a]] <!-- id:4 -->  \r\n  more\r\n");
    }

    @Test
    void relinkingKeepsTheAlias() {
        assertThat(TodoEdits.linkPlan(parse("1. [ ] A [[plans/a|it]] b"), "1", "archive/plans/a")
                        .text())
                .isEqualTo("1. [ ] A [[archive/plans/a|it]] b");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            1. [ ] #hold A #HOLD `#hold` #holder => 1. [ ] A `#hold` #holder
            1. [ ] #hold, A => 1. [ ] , A
            1. [ ] A⏎   #hold⏎   b => 1. [ ] A⏎   b
            1. [ ] A⏎   #hold #hold b => 1. [ ] A⏎   b
            1. [ ] A⏎⏎   #hold #ui => 1. [ ] A⏎⏎   #ui
            """)
    void removesATagWhereverItIs(String before, String after) {
        assertThat(TodoEdits.removeTag(parse(before.replace("⏎", "\r\n")), "1", "hold")
                        .text())
                .isEqualTo(after.replace("⏎", "\r\n"));
    }

    @Test
    void assignsIdsAndKeepsTheCounterTrue() {
        assertThat(TodoEdits.assignIds(
                                parse(
                                        "<!-- next-id: 5 -->\n1. [ ] A\n1. [ ] B\n- [ ] C <!-- id:1x -->\n- [ ] D <!-- id:1x -->"))
                        .text())
                .isEqualTo(
                        "<!-- next-id: 7 -->\n1. [ ] A\n1. [ ] B <!-- id:5 -->\n- [ ] C <!-- id:1x -->\n- [ ] D <!-- id:6 -->");
        assertThat(TodoEdits.fixNextId(parse("<!--next-id:2-->\n9. [-] A\n")).text())
                .isEqualTo("<!--next-id:10-->\n9. [-] A\n");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            '' => 1. [ ] New⏎
            '# Todos' => # Todos⏎⏎1. [ ] New⏎
            '## Backlog⏎⏎## Done⏎⏎4. [x] A⏎' => ## Backlog⏎⏎5. [ ] New⏎⏎## Done⏎⏎4. [x] A⏎
            '## Backlog⏎1) [ ] A⏎## Someday⏎2. [ ] B' => ## Backlog⏎1) [ ] A⏎3) [ ] New⏎## Someday⏎2. [ ] B
            <!-- next-id: 9 -->⏎* [ ] A <!-- id:2 -->⏎ => <!-- next-id: 10 -->⏎* [ ] A <!-- id:2 -->⏎* [ ] New <!-- id:9 -->⏎
            Text⏎```⏎open => Text⏎⏎1. [ ] New⏎⏎```⏎open
            ---⏎priority: []⏎--- => ---⏎priority: []⏎---⏎⏎1. [ ] New⏎
            999999999. [ ] A⏎ => 999999999. [ ] A⏎- [ ] New <!-- id:1000000000 -->⏎
            """)
    void addsInASensiblePlace(String before, String after) {
        assertThat(TodoEdits.add(parse(before.replace("⏎", "\n")), "New", "")
                        .backlog()
                        .text())
                .isEqualTo(after.replace("⏎", "\n"));
    }

    @Test
    void aTicketKeepsItsOwnIdUnlessThatIsTaken() {
        TodoEdits.Added first = TodoEdits.add(parse("1. [ ] A\n"), "B <!-- id:ENG-1 -->", "");
        TodoEdits.Added second = TodoEdits.add(first.backlog(), "C <!-- id:ENG-1 -->", "");
        assertThat(List.of(first.id(), second.id())).containsExactly("ENG-1", "2");
        assertThat(second.backlog().text()).isEqualTo("1. [ ] A\n- [ ] B <!-- id:ENG-1 -->\n- [ ] C <!-- id:2 -->\n");
    }

    @Test
    void rewordingKeepsTheLabels() {
        Backlog backlog = parse("- [x] Old #hold [[plans/p]] <!-- ticket:K --> <!-- id:4 -->\n  - old\n- [ ] B\n");
        assertThat(TodoEdits.reword(backlog, "4", "New #ui", "Why.\n\n1. [ ] how")
                        .text())
                .isEqualTo(
                        "- [x] New #ui #hold [[plans/p]] <!-- ticket:K --> <!-- id:4 -->\n\n  Why.\n\n  1. [ ] how\n- [ ] B\n");
        assertThat(TodoEdits.reword(backlog, "4", "Old", "- old").text()).isEqualTo(backlog.text());
    }

    @Test
    void refusesWhatWouldNotBeReadBack() {
        Backlog backlog = parse("1. [ ] A\n");
        assertThatThrownBy(() -> TodoEdits.add(backlog, " #hold ", "")).isInstanceOf(BadInput.class);
        assertThatThrownBy(() -> TodoEdits.addTag(backlog, "1", "a\n2. [ ] b")).isInstanceOf(BadInput.class);
        assertThatThrownBy(() -> TodoEdits.linkPlan(backlog, "1", "plans/a]] b"))
                .isInstanceOf(BadInput.class);
        assertThatThrownBy(() -> TodoEdits.setMarker(backlog, "1", "ticket", "a --> b"))
                .isInstanceOf(BadInput.class);
        assertThat(TodoEdits.tick(backlog, "2")).isSameAs(backlog);
    }

    @Property(seed = "5", tries = 600)
    void anEditLeavesEveryOtherByteAsItWas(@ForAll Random random, @ForAll int form) {
        byte[] saved = new DecodedText(Backlogs.random(random), SampleEncodings.pick(form)).bytes();
        DecodedText text = DecodedText.decode(saved, "todos.md");
        Backlog backlog = parse(text.content());
        Todo todo = Backlogs.anyTodo(random, backlog);

        Backlog flipped = todo.done() ? TodoEdits.untick(backlog, todo.id()) : TodoEdits.tick(backlog, todo.id());
        byte[] written = text.with(flipped.text()).bytes();
        assertThat(written).hasSameSizeAs(saved);
        assertThat(IntStream.range(0, saved.length).filter(i -> saved[i] != written[i]))
                .hasSize(1);
        assertThat(flipped.todos()).isEqualTo(parse(flipped.text()).todos());

        Backlog tagged = TodoEdits.addTag(backlog, todo.id(), Todo.FAILED);
        assertThat(tagged.find(todo.id()).orElseThrow().hasTag(Todo.FAILED)).isTrue();
        assertThat(texts(tagged)).isEqualTo(texts(backlog));
        assertThat(text.with(tagged.text().replace(" #failed", "")).bytes()).isEqualTo(saved);
        assertThat(text.with(TodoEdits.removeTag(tagged, todo.id(), Todo.FAILED).text())
                        .bytes())
                .isEqualTo(saved);

        Backlog linked = TodoEdits.linkPlan(backlog, todo.id(), "plans/new");
        assertThat(linked.find(todo.id()).orElseThrow().plan()).isEqualTo("new");
        assertThat(text.with(linked.text().replace(" [[plans/new]]", todo.plan() == null ? "" : " [[plans/p]]"))
                        .bytes())
                .isEqualTo(saved);

        Backlog assigned = TodoEdits.assignIds(backlog);
        assertThat(assigned.todos()).allMatch(Todo::identified);
        assertThat(assigned.staleNextId()).isEmpty();
        assertThat(texts(assigned)).isEqualTo(texts(backlog));
        assertThat(text.with(counterAt40(assigned).replaceAll(" <!-- id:\\d+ -->", ""))
                        .bytes())
                .isEqualTo(saved);
    }

    @Property(seed = "6", tries = 600)
    void anyTextMakesExactlyOneTodo(@ForAll Random random) {
        Backlog before = TodoEdits.assignIds(parse(Backlogs.random(random)));
        String[] awkward = {
            "", "\n", "\r", "\n\n", "2. [ ] x", "- [ ] y", "```", "<!--", "# h", "---", "\t", "> q", "<pre>", "z"
        };
        Supplier<String> noise = () ->
                Stream.generate(() -> Backlogs.pick(random, awkward)).limit(4).collect(Collectors.joining());

        TodoEdits.Added added = TodoEdits.add(before, "New " + noise.get(), noise.get());
        Todo todo = added.backlog().find(added.id()).orElseThrow();
        assertThat(todo.title()).startsWith("New");
        assertThat(added.backlog().todos().stream()
                        .filter(other -> !other.equals(todo))
                        .map(Todo::source))
                .containsExactlyElementsOf(
                        before.todos().stream().map(Todo::source).toList());
        assertThat(counterAt40(added.backlog())
                        .replace(todo.source(), "")
                        .lines()
                        .filter(line -> !line.isEmpty()))
                .containsExactlyElementsOf(counterAt40(before)
                        .lines()
                        .filter(line -> !line.isEmpty())
                        .toList());

        Todo old = Backlogs.anyTodo(random, before);
        Backlog reworded = TodoEdits.reword(before, old.id(), "New " + noise.get(), noise.get());
        assertThat(reworded.todos())
                .extracting(Todo::id)
                .isEqualTo(before.todos().stream().map(Todo::id).toList());
        assertThat(reworded.text())
                .startsWith(before.text().substring(0, old.start()))
                .endsWith(before.text().substring(old.end()));
    }

    private static String counterAt40(Backlog backlog) {
        return backlog.text().replaceAll("next-id: \\d+", "next-id: 40");
    }

    private static List<String> texts(Backlog backlog) {
        return backlog.todos().stream()
                .map(todo -> todo.id() + " " + todo.text() + todo.dependsOn())
                .toList();
    }

    @Test
    void aNewTodoIsNotFiledUnderADoneSubheading() {
        assertThat(TodoEdits.add(parse("## Backlog\n1. [ ] A\n### Done\n2. [x] B\n"), "C", "")
                        .backlog()
                        .text())
                .isEqualTo("## Backlog\n1. [ ] A\n3. [ ] C\n### Done\n2. [x] B\n");
    }
}
