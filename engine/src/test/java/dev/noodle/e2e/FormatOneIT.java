package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.Tools;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/**
 * A project that format version 1 left behind at a {@code kill -9}, with an order in each state. Every later release
 * must take it up where it stopped, so the sample's files are never regenerated.
 */
class FormatOneIT extends ProjectFixture {
    private static final Path SAMPLE = Tools.root().resolve("engine/src/test/resources/dev/noodle/e2e/format-1");

    private TestProject sample() {
        TestProject p = project(0, "").write("../home/go", "");
        p.sh("git fast-import --quiet <'" + SAMPLE + "/repository.export'; git reset -q --hard main");
        return p;
    }

    private static void finishes(TestProject p) {
        assertThat(p.order("todo-3").path("state").asText()).isEqualTo("failed");
        assertThat(p.order("todo-5").path("reason").asText()).contains("Look at it.");
        p.noodle("retry", "3");
        p.noodle("review", "accept", "5");
        p.write(".noodle.toml", p.read(".noodle.toml").replace("supervised", "auto"))
                .drain();

        assertThat(p.landings()).containsExactlyInAnyOrder("todo-1", "todo-2", "todo-3", "todo-4", "todo-5", "todo-6");
        assertThat(p.files("main"))
                .contains("todo-2.txt", "todo-4.txt", "todo-5-1.txt", "todo-5-2.txt", "brain/archive/plans/two.md")
                .doesNotContain("broken");
        assertThat(p.read("../home/calls")).doesNotContain("todo-1 ", "todo-2 ", "todo-5 execute 1");
    }

    @Test
    void itGoesOnWithItsRuntimeFolder() {
        TestProject p = sample();
        p.sh(
                "cp -R '" + SAMPLE
                        + "/runtime' .noodle; for n in 2 3 4 5; do git worktree add -q .worktrees/todo-$n noodle/todo-$n; done");

        p.drain();

        assertThat(p.landings()).as("the accept that was left for this start").containsExactly("todo-1", "todo-2");
        assertThat(p.read("../home/calls"))
                .as("the session that ended after the crash counts")
                .isEqualTo("todo-4 verify\n");
        finishes(p);
    }

    @Test
    void itGoesOnFromGitAlone() {
        TestProject p = sample();
        // The session that git never heard the end of runs again, and the sample's agent fails on nothing to commit.
        p.write(".noodle.toml", p.read(".noodle.toml").replace("\"agent.sh\"", "\"-c\", \"sh agent.sh || true\""));
        p.drain();
        finishes(p);
    }
}
