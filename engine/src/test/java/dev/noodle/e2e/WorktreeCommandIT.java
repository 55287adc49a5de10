package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.TextFiles;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WorktreeCommandIT extends ProjectFixture {
    private static void commit(TestProject p, String name, String file, String text) {
        p.write(".worktrees/" + name + "/" + file, text)
                .sh("cd .worktrees/" + name + "; git add -A; git commit -qm side");
    }

    private static void side(TestProject p, String name, String file, String text) {
        p.noodle("worktree", "create", name);
        commit(p, name, file, text);
    }

    @Test
    void aMergeIsGatedOnTheMergedTreeAndLeavesTheUsersFilesAlone() {
        TestProject p = project(1, "")
                .gate("test", "! { [ -e a ] && [ -e b ]; } || { echo a and b clash; exit 1; }")
                .commit();
        side(p, "mine", "a", "a");
        commit(p, "mine", "brain/todos.md", TestProject.todos(1).replace("[ ]", "[x]"));
        String before = p.write("b", "b").commit().git("rev-parse", "HEAD");

        assertThat(p.noodle(1, "worktree", "merge", "mine").err()).contains("a and b clash");
        assertThat(p.git("rev-parse", "HEAD")).isEqualTo(before);
        assertThat(p.git("status", "--porcelain")).isEmpty();

        p.sh("git rm -q b; git commit -qm drop; echo a >.git/info/exclude; echo ignored >a; echo typing >>README.md");
        assertThat(p.noodle(1, "worktree", "merge", "mine").err()).contains("would overwrite your uncommitted a.");
        assertThat(p.read("a")).isEqualTo("ignored\n");

        p.sh("rm a");
        p.noodle("worktree", "merge", "mine");
        assertThat(p.read("a") + p.read("README.md") + p.read("brain/todos.md"))
                .startsWith("a")
                .contains("typing", "[x]");
        assertThat(p.git("worktree", "list").lines()).hasSize(1);
        assertThat(p.git("branch", "--format=%(refname:short)")).isEqualTo("main");
    }

    @Test
    void aTargetThatMovesWhileTheGatesRunIsGatedAgain() {
        TestProject p = project(0, "")
                .gate(
                        "test",
                        "ls >>$CTL/gated; [ -e late ] || (cd \"$NOODLE_PROJECT_DIR\"; : >late; git add late; git commit -qm late)")
                .commit();
        side(p, "mine", "a", "a");

        p.noodle("worktree", "merge", "mine");

        assertThat(TextFiles.read(p.control.resolve("gated")).orElseThrow().lines())
                .containsSubsequence("a", "a", "late");
        assertThat(p.files("main")).contains("a", "late");
    }

    @Test
    void whatHasNotLandedIsKeptOrPutOnARef() {
        TestProject p = project(0, "").commit();
        side(p, "clash", "README.md", "theirs\n");
        side(p, "landed", "b", "b");
        p.sh("git merge -q landed");
        p.write("README.md", "ours\n").commit().noodle("worktree", "create", "fresh");

        assertThat(p.noodle(1, "worktree", "merge", "clash").err()).contains("conflicts in README.md");
        p.write(".worktrees/clash/draft", "only copy");
        assertThat(p.noodle(2, "worktree", "merge", "clash").err()).contains("uncommitted");
        assertThat(p.noodle(2, "worktree", "cleanup", "clash").err()).contains("--force");
        assertThat(p.noodle("worktree", "prune").out()).contains("Removed landed", "Kept clash", "Kept fresh");
        JsonNode listed = p.json("worktree", "list").get(0);
        assertThat(List.of(
                        listed.path("ahead").asInt(), listed.path("uncommitted").asInt()))
                .containsExactly(1, 1);

        p.sh("git init -q .worktrees/clash/nested");
        assertThat(p.noodle(2, "worktree", "cleanup", "clash", "--force").err()).contains("a repository of its own");
        p.sh("rm -rf .worktrees/clash/nested");
        String ref = p.noodle("worktree", "cleanup", "clash", "--force")
                .out()
                .replaceFirst(".* on ", "")
                .strip();
        assertThat(p.git("show", ref + ":draft") + p.git("show", ref + ":README.md"))
                .isEqualTo("only copytheirs");
        assertThat(p.git("branch", "--format=%(refname:short)").lines()).containsExactly("fresh", "main");
    }

    @Test
    void aSessionMergesIntoItsOrderAndNobodyRemovesALiveOrdersWorktree() {
        TestProject p = project(1, """
                set -e; work
                noodle worktree create helper
                noodle worktree exec helper sh -c 'cp todo-1.txt side.txt && git add -A && git commit -qm side'
                noodle worktree merge helper
                noodle worktree merge todo-1""").set("mode", "\"supervised\"").commit();
        p.drain();

        assertThat(p.files("noodle/todo-1")).contains("side.txt");
        assertThat(p.files("main")).doesNotContain("side.txt");
        assertThat(p.noodle(2, "worktree", "merge", "todo-1").err()).contains("only the engine lands");
        assertThat(p.noodle(2, "worktree", "cleanup", "todo-1", "--force").err())
                .contains("live order");
        p.git("merge", "-q", "noodle/todo-1");
        assertThat(p.noodle("worktree", "prune").out())
                .isEqualTo("Kept todo-1: it belongs to the live order todo-1.\n");
    }

    @Test
    void anOrderNeverTakesOverAPersonsWorktreeOfItsName() {
        TestProject p = project(0, "work").commit();
        p.noodle("worktree", "create", "tidy");
        p.write(".worktrees/tidy/draft", "mine")
                .write(
                        ".noodle/orders-next.json",
                        "{\"orders\": [{\"id\": \"tidy\", \"stages\": [{\"do\": \"execute\"}]}]}");
        p.drain();

        assertThat(p.landings()).containsExactly("tidy-2");
        assertThat(p.files("main")).doesNotContain("draft");
        assertThat(p.read(".worktrees/tidy/draft")).isEqualTo("mine");
    }

    @Test
    void execPassesWordsAndExitCodeUntouched() {
        TestProject p =
                project(0, "").set("worktree.setup", "\"echo ready >made\"").commit();
        p.noodle("worktree", "create", "w");

        assertThat(p.noodle(
                                7,
                                "worktree",
                                "exec",
                                "w",
                                "sh",
                                "-c",
                                "cat made; printf '<%s>' \"$@\"; exit 7",
                                "sh",
                                "--help",
                                "--",
                                "",
                                "a b",
                                "'$x'",
                                "@f",
                                "${sys:user.name}",
                                "--project-dir",
                                "-h")
                        .out())
                .isEqualTo("ready\n<--help><--><><a b><'$x'><@f><${sys:user.name}><--project-dir><-h>");
        assertThat(p.noodle("worktree", "exec", "w", "--", "git", "status", "--porcelain")
                        .out())
                .isEmpty();
        assertThat(p.git("status", "--porcelain")).isEmpty();
        p.noodle(127, "worktree", "exec", "w", "no-such-program");
        p.noodle(2, "worktree", "exec", "..", "true");
    }

    @Test
    void namesThatCouldHarmAreRefusedAndTheHookAnswers() {
        TestProject p = project(0, "").commit();
        Stream.of("../x", "main", "todo-7").forEach(name -> p.noodle(2, "worktree", "create", name));
        p.noodle(2, "worktree", "create", "x", "--from", "nowhere");
        assertThat(p.git("worktree", "list").lines()).hasSize(1);

        p.wrapper = List.of("sh", "-c", "printf %s \"$CALL\" | \"$@\"", "sh");
        p.environment.put("CALL", "{\"tool_name\": \"Bash\", \"tool_input\": {\"command\": \"git worktree add x\"}}");
        assertThat(p.noodle("worktree", "hook").out()).contains("\"deny\"");
        p.environment.put("CALL", "not JSON");
        assertThat(p.noodle("worktree", "hook").out()).isEmpty();
    }
}
