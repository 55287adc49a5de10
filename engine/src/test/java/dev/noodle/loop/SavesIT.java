package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.Collections;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What people save takes effect, and what they are still saving does not. */
class SavesIT extends Driven {
    @Test
    void everyWayOfSavingIsSeenAndAVanishedBacklogIsNotAnEmptyOne() {
        p = project("1. [ ] Slow\n", "[ $ID = todo-1 ] && await go; work").commit();
        start();
        began("todo-1", "execute", 1);

        p.sh("mv brain/todos.md ../away");
        sync();
        p.sh(": >brain/todos.md");
        sync();
        p.sh("cat ../away >brain/todos.md; echo '2. [ ] In place' >>brain/todos.md");
        p.landed("todo-2");
        p.write("brain/todos.md", todos() + "3. [ ] Renamed over\n");
        p.landed("todo-3");
        p.sh("cd brain; mv todos.md todos.md~; { cat todos.md~; echo '4. [ ] As vim does'; } >todos.md; rm todos.md~");
        p.landed("todo-4");
        p.sh("mv brain ../old; cp -r ../old ../new; echo '5. [ ] A new folder' >>../new/todos.md; mv ../new brain");
        p.landed("todo-5");
        p.signal("go");
        p.landed("todo-1");

        assertThat(p.calls()).hasSize(5);
        assertThat(todos()).doesNotContain("[ ]");
    }

    @Test
    void aBacklogThatIsSavedInACodePageIsNamed() {
        p = project(1, "work").set("mode", "\"manual\"").commit();
        start();
        becomes("todo-1", "waiting", "In manual mode you start each order: noodle run 1");

        p.write("brain/todos.md", "1. [ ] Исправить вход\n".getBytes(Charset.forName("windows-1251")));

        warned("brain/todos.md:1: the file is not UTF-8, so its encoding was guessed: Windows-1251.");
    }

    @Test
    void settingsApplyAtOnceAndABrokenEditKeepsTheLastGoodOnes() {
        p = project(1, "work")
                .set("mode", "\"manual\"")
                .set("brain.settle", "\"1h\"")
                .commit();
        start();
        becomes("todo-1", "waiting", "In manual mode you start each order: noodle run 1");

        p.set("mode", "\"auto");
        warned(".noodle.toml:1: this is not valid TOML");
        p.set("pipeline.stages", "[\"execute\", \"verfy\"]").set("mode", "\"auto\"");
        warned("pipeline.stages names \"verfy\"");
        assertThat(warnings()).singleElement().asString().endsWith("The last good version stays in use.");
        assertThat(status().path("mode").asText()).isEqualTo("manual");
        assertThat(p.calls()).isEmpty();

        p.gate("late", "test -e README.md")
                .set("limits.atempts", "1")
                .set("git.branch", "\"other\"")
                .set("pipeline.stages", "[\"execute\"]");
        p.landed("todo-1");
        assertThat(protocol("todo-1", "verification")).contains("Gate late,");
        assertThat(warnings())
                .satisfiesExactly(
                        warning -> assertThat(warning).endsWith("Did you mean limits.attempts?"),
                        warning -> assertThat(warning)
                                .isEqualTo("git.branch applies at the next start. Until then, work lands on main."));

        p.write("brain/todos.md", todos() + "2. [ ] Half a thou\n- [ ] Half a bul\n");
        becomes("todo-2", "queued", "It was edited a moment ago.");
        editTodos("thou\n", "thought\n");
        assertThat(todos()).doesNotContain("id:");
        p.set("brain.settle", "\"100ms\"");
        p.landed("todo-2");
        assertThat(p.prompt("todo-2", 1)).contains("Half a thought");
    }

    @Test
    void aSkillThatIsBeingSavedOrIsBrokenStaysInForce() {
        p = project(0, "work")
                .skill("execute", "run: echo ours >$NOODLE_ORDER_ID.txt")
                .skill("check", "read-only: true")
                .set("pipeline.stages", "[\"execute\", \"check\"]")
                .commit();
        start();

        p.write(".agents/skills/execute/SKILL.md", "");
        warned("is empty");
        p.write("brain/todos.md", "1. [ ] One\n");
        p.landed("todo-1");
        assertThat(p.read("todo-1.txt")).isEqualTo("ours\n");

        p.sh("rm -r .agents/skills/check");
        warned("pipeline.stages names \"check\"");
        p.write("brain/todos.md", todos() + "2. [ ] Two\n");
        becomes("todo-2", "waiting", "pipeline.stages names");
        p.skill("check", "read-only: true");
        p.landed("todo-2");

        assertThat(protocol("todo-2", "plan")).contains("- check, read-only");
    }

    @Test
    void bulletsGetIdsAsSoonAsTheFileAllowsAndPriorityGoesFirst() {
        String typed =
                "---\npriority: [4, 3]\n---\n<!-- next-id: 5 -->\n\n1. [ ] One\n2. [ ] Two\n3. [ ] Three, blocked by #2\n4. [ ] Four\n\n- [ ] Bullet\n";
        p = project(typed, "work").set("concurrency.max_concurrency", "1").commit();
        p.sh("chmod a-w brain/todos.md");
        send("pause");
        start();
        warned("it is read-only");

        p.sh("chmod u+w brain/todos.md");
        p.until("the bullet has its id", () -> todos().contains("Bullet <!-- id:5 -->"));
        held("3", "waits for #2");
        send("resume");
        Stream.of(3, 5).forEach(id -> p.landed("todo-" + id));

        assertThat(p.calls())
                .startsWith("todo-4 execute", "todo-1 execute", "todo-2 execute")
                .hasSize(5);
    }

    @Test
    void aRunningTodoIsTickedDeletedRewordedRenumberedAndReopened() {
        p = project(
                        "1. [ ] Ticked\n2. [ ] Deleted\n3. [ ] Paint it red\n4. [ ] Moved\n",
                        "work $ID-$$.txt; signal $ID; await go")
                .commit();
        start();
        IntStream.rangeClosed(1, 4).forEach(id -> p.signalled("todo-" + id));

        p.write("brain/todos.md", "1. [x] Ticked\n3. [ ] Paint it blue\n9. [ ] Moved\n");
        logged("todo-1 cancelled: Its todo was ticked by hand.");
        logged("todo-2 cancelled: Its todo was deleted.");
        p.until(
                "the new words are heard",
                () -> listed("orders", "todo-3").path("title").asText().equals("Paint it blue"));
        p.signal("go");
        p.landed("todo-3");
        p.landed("todo-4");

        assertThat(p.prompt("todo-3", 2)).contains("Paint it blue", "reworded", "Paint it red");
        assertThat(protocol("todo-3", "progress")).contains("Attempts used up: 0");
        assertThat(calls("todo-4")).hasSize(1);
        assertThat(todos()).isEqualTo("1. [x] Ticked\n3. [x] Paint it blue\n9. [x] Moved\n");
        assertThat(p.files("main")).noneMatch(file -> file.matches("todo-[12]-.*"));
        assertThat(p.files("noodle/todo-2")).anyMatch(file -> file.startsWith("todo-2-"));

        p.write("brain/todos.md", todos() + "2. [ ] Another with that number\n");
        p.landed("todo-2-2");
        editTodos("1. [x]", "1. [ ]");
        p.landed("todo-1");
        assertThat(p.files("main"))
                .filteredOn(file -> file.startsWith("todo-1-"))
                .as("it went on from its branch")
                .hasSize(2);
        editTodos("3. [x]", "3. [ ]");
        p.until("it lands again", () -> Collections.frequency(p.landings(), "todo-3") == 2);
        assertThat(p.git("branch", "--list", "noodle/todo-2")).isNotEmpty();
    }
}
