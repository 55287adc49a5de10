package dev.noodle.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.Tools;
import dev.noodle.files.Folders;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BrainIT extends ProjectFixture {
    @Test
    void triageFoldsNotesOfOneCauseAndItsTodoIsPlannedWithThemInHand() {
        TestProject p = project(1, """
                        case $SKILL in
                          execute) work;;
                          triage)
                            note=brain/$(grep -o 'bugs/[0-9a-z-]*\\.md' "$CALL/prompt" | tail -n 1)
                            other=$(ls brain/bugs/*.md | grep -v -e "$note" -e index)
                            printf '\\n## Root cause\\n\\nThe tests share one port.\\n' >>"$note"
                            if [ -n "$other" ]; then
                              sed "1a\\\\
                        same_as: [$(basename "$other" .md)]" "$note" >"$CALL/note"; cp "$CALL/note" "$note"
                              echo '3. [ ] Stop sharing ports #needs_plan' >>brain/todos.md
                            fi;;
                          plan) mkdir -p brain/plans; printf '# Ports\\n\\n## Phase 1: All\\nGo.\\n' >brain/plans/ports.md; noodle plan list;;
                          plan-review) printf 'Name the port.\\nVERDICT: APPROVED\\n';;
                        esac""")
                .gate(
                        "test",
                        "if [ -e todo-1.txt ]; then echo address in use; elif [ -e todo-2.txt ]; then echo connection refused; else exit 0; fi; exit 1")
                .set("limits.attempts", "1")
                .set("plans.approval", "\"required\"");
        p.noodle("skills", "add", "triage");
        p.commit().drain(1);
        List<String> first = bugs(p);
        p.noodle("todo", "add", "Task 2");
        p.drain(1);

        assertThat(first).hasSize(1);
        assertThat(bugs(p)).isEqualTo(first);
        assertThat(p.read(first.get(0))).contains("todo-1", "todo-2", "share one port");
        assertThat(p.calls()).filteredOn(call -> call.endsWith(" triage")).hasSize(2);
        assertThat(p.seen("plan-3", "plan", 1, "prompt")).containsSubsequence("Prior art", first.get(0));
        assertThat(p.read(".protocols/plan-3/handoff.md")).contains("ports  planned");
        assertThat(p.noodle("plan", "show", "ports").out())
                .containsSubsequence("Latest review, by script", "Name the port.");

        Folders.delete(p.directory.resolve(".noodle"));
        JsonNode history = p.json("history", "--weeks", "2");
        assertThat(row(history.path("total"))).isEqualTo("total 3 2 6");
        assertThat(history.path("skills").valueStream().map(BrainIT::row))
                .containsExactly("execute 0 2 2", "plan 1 0 1", "plan-review 1 0 1", "triage 2 0 2");
        assertThat(history.path("providers").valueStream().map(BrainIT::row)).containsExactly("script 3 2 6");
    }

    private static List<String> bugs(TestProject p) {
        return p.files("main").stream()
                .filter(path -> path.startsWith("brain/bugs/") && !path.endsWith("index.md"))
                .toList();
    }

    private static String row(JsonNode row) {
        return Stream.of("name", "landed", "failed", "sessions")
                .map(key -> row.path(key).asText())
                .collect(joining(" "));
    }

    @Test
    void reflectRunsOnceAfterALandingAndItsNoteIsFound() {
        TestProject p = project(1, """
                        [ $SKILL = execute ] && { work; exit; }
                        printf '# Caches lie\\n\\nClear the cache before measuring.\\n' >brain/caches.md
                        noodle brain lint --fix""").write("brain/index.md", "# Index\n");
        p.noodle("skills", "add", "reflect");
        p.commit().drain();

        assertThat(p.landings()).hasSize(2);
        assertThat(p.seen(p.landings().get(1), "reflect", 1, "prompt")).contains("\"todo-1\"");
        assertThat(p.git("diff", "HEAD^", "HEAD", "--", "brain/index.md")).contains("+- [[caches]]");
        assertThat(p.json("brain", "search", "measured").get(0).path("path").asText())
                .isEqualTo("brain/caches.md");
    }

    @Test
    void atATerminalOnlyAYesApprovesThePlanThatIsOffered() {
        TestProject p = project("1. [ ] S [[plans/s]]\n", "")
                .set("plans.approval", "\"required\"")
                .write("brain/plans/s.md", "# S\n")
                .commit();
        Tools.require(System.getProperty("os.name").equals("Linux"), "this needs the script program of util-linux");
        String noodle = "'" + Tools.root().resolve("noodle") + "' plan approve";
        String atTerminal = " | " + Tools.program("script") + " -qec \"" + noodle + "\" /dev/null";

        p.sh("echo y | " + noodle);
        assertThat(p.sh("echo" + atTerminal)).contains("Approve s? [y/N]", "Nothing was approved");
        assertThat(p.read("brain/plans/s.approved")).isEmpty();
        p.sh("echo y" + atTerminal);
        assertThat(p.read("brain/plans/s.approved")).startsWith("sha256=");
    }
}
