package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.kit.Namespace;
import dev.noodle.kit.SlurmCluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real loop with the real sandbox. */
class SandboxIT extends Driven {
    @Test
    void theSchedulerProposesAndASessionUsesNoodlesCommands() {
        p = project(1, """
                set -e
                if [ $SKILL = schedule ]; then
                  grep -q 'Task 1' .noodle/mise.json; ! touch by-scheduler 2>/dev/null || exit 1
                  echo '{"action":"pause"}' >.noodle/control.ndjson
                  [ $N != 1 ] || echo '{"orders":[{"id":"todo-1","stages":[{"do":"execute"}]}]}' >.noodle/draft
                  [ $N != 1 ] || mv .noodle/draft .noodle/orders-next.json
                  exit
                fi
                noodle todo add Found inside; noodle brain search walrus >found; noodle plan show 1-shape >plan
                noodle status --json >$CTL/status; noodle event emit hello; save; noodle ask Which colour?""")
                .sandboxed()
                .set("worktree.dir", "'~/.local/state/noodle'")
                .skill("schedule", "")
                .write("brain/walrus.md", "# The walrus\n")
                .write("brain/plans/1-shape.md", "# The shape\n\n## Phase 1: Draw\n\nDraw it.\n")
                .commit();

        p.drain();

        assertThat(p.order("todo-1").path("reason").asText()).contains("Which colour?");
        assertThat(p.git("show", "noodle/todo-1:brain/todos.md", "noodle/todo-1:found", "noodle/todo-1:plan"))
                .contains("2. [ ] Found inside", "The walrus", "1-shape");
        assertThat(p.read(".noodle/loop-events.ndjson")).contains("\"hello\"");
        assertThat(p.read("../control/status")).contains("\"todo-1\"");
        assertThat(p.read(".noodle/control-ack.ndjson")).doesNotContain("pause");
    }

    @Test
    void aLiveSessionIsAdoptedAndAKilledOneKeepsItsWork() {
        p = project(2, "[ $N = 1 ] || exit 0; work; echo left >$ID.left; signal $ID; await go; work $ID.last")
                .sandboxed()
                .commit();
        Process loop = start();
        p.signalled("todo-1");
        p.signalled("todo-2");
        List<ProcessHandle> doomed = loop.children()
                .filter(wrapper -> wrapper.info().commandLine().orElse("").contains("/.worktrees/todo-2"))
                .toList();
        assertThat(doomed).hasSize(1);

        p.end(loop, true);
        doomed.forEach(ProcessHandle::destroyForcibly);
        p.start("start", "--until-idle");
        p.landed("todo-2");
        p.signal("go");
        p.landed("todo-1");

        assertThat(p.calls()).containsExactlyInAnyOrder("todo-1 execute", "todo-2 execute", "todo-2 execute");
        assertThat(p.files("main"))
                .contains("todo-1.txt", "todo-1.last", "todo-2.txt", "todo-2.left")
                .doesNotContain("todo-2.last");
        assertThat(p.git("log", "--format=%s", "--", "todo-2.txt")).isEqualTo("work on todo-2");
    }

    @Test
    void whereItDoesNotWorkRequiredRefusesAndAutoWarns() throws IOException {
        p = project(1, "work").sandboxed().commit();
        assertThat(p.attempt("doctor").out()).contains("It works.");
        Namespace.script(
                p.control.resolve("bin/bwrap"), "echo 'bwrap: setting up uid map: Permission denied' >&2; exit 1");
        p.environment.put("PATH", p.control.resolve("bin") + ":" + p.environment.get("PATH"));

        assertThat(p.drain(2).err()).contains("\"required\"", "uid map", "AppArmor");
        assertThat(p.calls()).isEmpty();

        p.set("sandbox.mode", "'auto'").commit();
        assertThat(p.drain().err()).contains("run without a sandbox");
        assertThat(p.landings()).containsExactly("todo-1");
    }

    @Test
    void whileItIsOffNoneOfItIsLoaded() {
        p = project(1, "work").gate("test", "true").commit();
        p.environment.put("NOODLE_JAVA_OPTS", "-Xlog:class+load:file=" + p.control.resolve("classes"));

        p.drain();

        assertThat(p.read("../control/classes"))
                .contains("dev.noodle.workspace.Gates ")
                .doesNotContain("dev.noodle.sandbox.", "PrivateGit", "NestedRepositories");
    }

    @Test
    void underSlurmItRunsOnTheNode(@TempDir Path folder) throws IOException {
        try (Namespace namespace = new Namespace(folder.resolve("namespace"));
                SlurmCluster cluster = new SlurmCluster(namespace, folder.resolve("slurm"))) {
            p = project(1, "echo $NOODLE_SANDBOX $SLURMD_NODENAME >where; touch $NOODLE_PROJECT_DIR/stray; save")
                    .sandboxed()
                    .set("runtime.default", "'slurm'")
                    .gate("test", "test -n \"$SLURMD_NODENAME\" && ! touch $NOODLE_PROJECT_DIR/stray")
                    .commit();
            p.environment.putAll(cluster.environment(p.environment));
            p.wrapper = namespace.wrap(List.of());

            assertThat(p.attempt("doctor").out()).contains("sandbox: it works");
            p.drain();

            assertThat(p.read("where")).matches("1 node[12]\n");
            assertThat(p.git("log", "--format=%s", "--", "where")).isEqualTo("work on todo-1");
            assertThat(p.directory.resolve("stray")).doesNotExist();
        }
    }
}
