package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.protocol.ProtocolFileWriter;
import org.junit.jupiter.api.Test;

class LandingIT extends ProjectFixture {
    @Test
    void eachTodoLandsOnceWithItsTickItsProtocolAndItsChangelogLine() {
        TestProject p = project(5, "work").commit();

        TestProject.Result result = p.drain();

        assertThat(result.out()).startsWith("5 landed, 0 failed.");
        assertThat(p.landings()).containsExactlyInAnyOrder("todo-1", "todo-2", "todo-3", "todo-4", "todo-5");
        assertThat(p.read("brain/todos.md")).isEqualTo(TestProject.todos(5).replace("[ ]", "[x]"));
        assertThat(p.files("main"))
                .contains("todo-3.txt")
                .containsAll(ProtocolFileWriter.FILES.stream()
                        .map(name -> ".protocols/todo-3/" + name)
                        .toList());
        assertThat(p.read(".protocols/todo-3/handoff.md")).contains("Outcome: landed", "todo-3.txt");
        assertThat(p.read("brain/changelog.md")).contains("`todo-3` Task 3");
        assertThat(p.git("status", "--porcelain")).isEmpty();
        assertThat(p.git("branch", "--list", "noodle/*")).isEmpty();
        assertThat(p.git("worktree", "list").lines()).hasSize(1);
        p.git("fsck", "--strict");
    }
}
