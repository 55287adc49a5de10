package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Json;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EvaluateIT extends ProjectFixture {
    /** The variant says "Be exact", and the judge gives $EXACT to whichever answer shows that. */
    private static final String AGENT = """
            marks() { echo "{\\"specificity\\": $1, \\"actionability\\": 3, \\"scope\\": 3, \\"doubt\\": 3}"; }
            case $SKILL in
              evaluate-cases) echo '{"realistic": ["one", "two"], "hard": ["three", "four"]}';;
              evaluate-variant) printf '<variant>\\nDo it. Be exact.\\n</variant>\\n';;
              evaluate-judge)
                exact=$(echo "$EXACT" | cut -c$N)
                if sed '/^# Answer B/,$d' "$CALL/prompt" | grep -q '^+precise'; then a=$exact b=3; else a=3 b=$exact; fi
                echo "{\\"A\\": $(marks $a), \\"B\\": $(marks $b)}";;
              *) [ ! -e out.txt ] || exit 1
                if grep -q 'Be exact' "$CALL/prompt"; then echo precise; else echo vague; fi >out.txt; echo Done;;
            esac""";

    private TestProject judged(String exact) {
        TestProject p = project(0, AGENT).skill("execute", "");
        p.environment.put("EXACT", exact);
        return p;
    }

    @Test
    void aVariantThatWinsThreeIsReportedWithOneTodoAndNeverASecond() {
        TestProject p = judged("55155555").write("brain/index.md", "# Index\n").commit();

        assertThat(p.noodle("skills", "evaluate", "execute").out())
                .containsSubsequence("14 model calls", "won 3 of 4", "model-judged");
        assertThat(p.calls()).hasSize(14);
        List<String> prompts = IntStream.rangeClosed(1, 4)
                .mapToObj(i -> p.seen("evaluate", "evaluate-judge", i, "prompt"))
                .toList();
        assertThat(prompts).allSatisfy(prompt -> assertThat(prompt).doesNotContain("variant", "original", "Be exact"));
        assertThat(prompts)
                .filteredOn(prompt -> prompt.indexOf("+precise") < prompt.indexOf("+vague"))
                .hasSize(2);
        assertThat(p.read("brain/evaluations/execute.md"))
                .contains(
                        "-Do execute.",
                        "+Do it. Be exact.",
                        "| 3 | hard | 12 (3, 3, 3, 3) | 10 (1, 3, 3, 3) | original |");

        assertThat(p.noodle("skills", "evaluate", "execute").out()).contains("won 4 of 4", "Todo 1 is open");
        assertThat(p.json("todo", "list"))
                .singleElement()
                .satisfies(todo -> assertThat(Json.texts(todo.path("tags"))).containsExactly("hold"));
        assertThat(p.git("status", "--porcelain").lines())
                .containsExactly(" M brain/index.md", " M brain/todos.md", "?? brain/evaluations/");
        assertThat(p.git("worktree", "list").lines()).hasSize(1);
        p.noodle("brain", "lint");
    }

    @Test
    void twoWinsATieAndAnUnreadableJudgementProposeNothing() {
        TestProject p = judged("5539").commit();

        assertThat(p.noodle("skills", "evaluate", "execute").out()).contains("won 2 of 4", "nothing is proposed");
        assertThat(p.git("status", "--porcelain")).isEmpty();
    }

    @Test
    void underATriggerTheReportLandsAsAnOrder() {
        TestProject p = judged("5555")
                .skill("improve", "schedule: every 24h\nrun: noodle skills evaluate")
                .commit();
        p.drain();

        assertThat(p.landings()).singleElement().asString().startsWith("improve-");
        assertThat(p.git("diff", "--name-only", "HEAD^", "HEAD"))
                .contains("brain/evaluations/execute.md", "brain/todos.md");
        assertThat(p.git("status", "--porcelain")).isEmpty();
    }

    @Test
    void skillsTakeTurnsAndABadAnswerOrNameEndsItAtOnce() {
        TestProject p = project(0, "echo I would rather not")
                .skill("alpha", "")
                .skill("shell", "run: true")
                .commit();

        assertThat(Stream.generate(() -> p.noodle(1, "skills", "evaluate").out().split(" ", 3)[1])
                        .limit(3)
                        .toList())
                .containsExactly("alpha", "execute", "alpha");
        assertThat(p.noodle(2, "skills", "evaluate", "shell").err()).contains("no prompt");
        assertThat(p.noodle(2, "skills", "evaluate", "nothing").err()).contains("no skill nothing");
        assertThat(p.calls()).hasSize(3);
    }

    /** A stand-in that answers as the scripted agent does, in Claude's stream, at a dollar a call. */
    private TestProject paying() {
        TestProject p = judged("5555")
                .set("routing.defaults.provider", "\"claude\"")
                .set("agents.claude.path", "\"$CTL/claude\"");
        AtomicFiles.write(p.control.resolve("claude"), """
                #!/bin/sh
                said=$(sh "${0%/*}/agent.sh" | sed 's/"/\\\\"/g; s/$/\\\\n/' | tr -d '\\n')
                printf '{"type":"result","subtype":"success","is_error":false,"total_cost_usd":1,"result":"%s"}\\n' "$said"
                """);
        assertThat(p.control.resolve("claude").toFile().setExecutable(true)).isTrue();
        return p;
    }

    @Test
    void itsSpendingCountsTowardTheDayWithOrWithoutALoop() {
        TestProject p =
                paying().set("limits.order_usd", "2").set("limits.day_usd", "3").commit();

        assertThat(p.noodle(1, "skills", "evaluate").out()).contains("limits.order_usd", "Spent: $2.00");
        assertThat(p.directory.resolve(".noodle/state.json")).doesNotExist();
        assertThat(p.noodle(1, "skills", "evaluate").out()).contains("limits.day_usd", "Spent: $1.00");

        p.noodle("todo", "add", "Costs money");
        p.start();
        p.until(
                "the loop is capped",
                () -> p.order("todo-1").path("reason").asText().contains("$3.00 spent"));
        assertThat(p.calls()).hasSize(3);

        p.noodle("pause");
        p.set("limits.day_usd", "4");
        assertThat(p.noodle(1, "skills", "evaluate").out()).contains("$4.00 spent", "Spent: $1.00");
        p.until(
                "the running loop hears of it",
                () -> p.json("status").path("today").path("usd").asDouble() == 4);
        assertThat(p.noodle(1, "doctor").out()).contains("cap is reached", "paused");
    }

    @Test
    void stoppingItEndsItsAgentAndRemovesItsWorktree() {
        TestProject p = project(0, "signal begun; await never").commit();
        Process command = p.start("skills", "evaluate", "execute");
        p.signalled("begun");

        assertThat(p.end(command, false)).isEqualTo(1);
        long agent =
                Long.parseLong(p.seen("evaluate", "evaluate-cases", 1, "pid").strip());
        p.until("the agent is gone", () -> ProcessHandle.of(agent).isEmpty());
        assertThat(p.git("worktree", "list").lines()).hasSize(1);
    }
}
