package dev.noodle.brain.todos;

import static dev.noodle.brain.todos.BacklogTest.parse;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TodoMatchTest {
    /** "A b" is an open todo 1 and a done todo 2; "3:A" gives the number. */
    private static Backlog backlog(String letters) {
        StringBuilder text = new StringBuilder();
        int number = 0;
        for (String word : letters.split(" ", -1)) {
            number = word.contains(":") ? word.charAt(0) - '0' : number + 1;
            char letter = word.charAt(word.length() - 1);
            text.append(number)
                    .append(Character.isUpperCase(letter) ? ". [ ] " : ". [x] ")
                    .append(Character.toUpperCase(letter))
                    .append('\n');
        }
        return parse(text.toString());
    }

    @ParameterizedTest(name = "{4}")
    @CsvSource({
        "A B, 2, A b, 2, ticked",
        "A B, 2, X A B, 3, renumbered",
        "A B, 2, A X, 2, reworded",
        "A B, 2, A, gone, deleted",
        "A B C, 2, A C, gone, deleted and the rest renumbered",
        "A B, 1, B A, 2, swapped",
        "A A, 2, X A A, 3, twins renumbered",
        "A A, 2, 2:A 1:A, 2, twins moved",
        "A A, 2, A, gone, one twin deleted",
        "A A, 2, A X, 2, one twin reworded",
        "a A, 2, A, 1, the done twin cleared away",
        "a A, 2, X a A, 3, renumbered past a done twin",
        "a A, 2, a, gone, deleted beside a done twin",
        "A, 1, a A, 1, ticked and typed again"
    })
    void followsATodo(String before, String id, String now, String expected, String story) {
        String text = backlog(before).find(id).orElseThrow().text();
        assertThat(TodoMatch.follow(id, text, backlog(before), backlog(now))
                        .map(Todo::id)
                        .orElse("gone"))
                .as(story)
                .isEqualTo(expected);
    }

    @Test
    void followsByTextAloneAfterARestart() {
        Backlog now = backlog("b X B");
        assertThat(TodoMatch.follow("2", "B", now, now).map(Todo::id)).contains("3");
        assertThat(TodoMatch.follow("2", "Old words", now, now).map(Todo::id)).contains("2");
        assertThat(TodoMatch.follow("4", "Old words", now, now)).isEmpty();
    }

    @Test
    void wordsDecideOnlyWhereTheNumbersHaveShifted() {
        Backlog before = parse("1. [ ] Fix sign-in\n2. [ ] B\n");
        Function<String, Optional<String>> follow =
                now -> TodoMatch.follow("1", "Fix sign-in", before, parse(now)).map(Todo::id);
        assertThat(follow.apply("1. [ ] New\n2. [ ] Fix sign-in today\n3. [ ] B\n"))
                .contains("2");
        assertThat(follow.apply("1. [ ] New\n2. [ ] B\n3. [ ] Fix sign-in today\n"))
                .contains("1");
        assertThat(follow.apply("1. [ ] B\n2. [ ] Fix sign-out\n")).isEmpty();
    }
}
