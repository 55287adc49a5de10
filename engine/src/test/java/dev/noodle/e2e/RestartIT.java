package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.Tools;
import dev.noodle.files.Folders;
import dev.noodle.files.TextFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Files are the state. */
class RestartIT extends ProjectFixture {
    private static boolean alive(String pid) {
        return TextFiles.read(Path.of("/proc/" + pid.strip() + "/stat"))
                .filter(stat -> !stat.contains(") Z "))
                .isPresent();
    }

    @Test
    void aCommandThatIsSlowToLookIsNotTakenForARunningLoop() throws IOException {
        TestProject p = project(1, "work").commit().write(".noodle/noodle.lock", "");
        Path lock = p.directory.resolve(".noodle/noodle.lock");
        try (FileChannel channel = FileChannel.open(lock)) {
            channel.lock(0, Long.MAX_VALUE, true);
            Process loop = p.start();
            p.until(
                    "it wants the lock",
                    () -> p.sh("ls -l /proc/" + loop.pid() + "/fd || true").contains(lock.toString())
                            || !loop.isAlive());
            assertThat(loop.onExit()).failsWithin(Duration.ofSeconds(1));
        }

        p.landed("todo-1");
    }

    @Test
    void aLivingSessionIsAdoptedAndOneThatEndedMeanwhileIsJudgedByItsTrueOutcome() {
        TestProject p = project(
                        3,
                        "[ $N = 1 ] || { work; exit; }; signal $ID; await go-$ID; work first-$ID.txt; [ $ID != todo-3 ]")
                .commit();
        Process loop = p.start();
        Stream.of("todo-1", "todo-2", "todo-3").forEach(p::signalled);
        p.end(loop, true);
        assertThat(p.json("status").path("running").asBoolean()).isFalse();
        for (String order : List.of("todo-2", "todo-3")) {
            p.signal("go-" + order);
            p.until(order + " ends", () -> !alive(p.seen(order, "execute", 1, "pid")));
        }

        p.start();

        p.landed("todo-2");
        p.landed("todo-3");
        p.signal("go-todo-1");
        p.landed("todo-1");
        assertThat(p.calls())
                .containsExactlyInAnyOrder("todo-1 execute", "todo-2 execute", "todo-3 execute", "todo-3 execute");
    }

    @Test
    void aStopEndsAgentsAndGatesCommitsPartialWorkAndUsesNoAttempt() {
        TestProject p = project(
                        2, "if [ $ID$N = todo-11 ]; then echo half >half.txt; signal started; sleep 600; else work; fi")
                .set("limits.attempts", "1")
                .gate("slow", "[ -e $CTL/gating ] || { echo $$ >$CTL/gate; touch $CTL/gating; sleep 600; }")
                .commit();
        Process loop = p.start();
        p.signalled("started");
        p.signalled("gating");

        assertThat(p.end(loop, false)).isZero();

        assertThat(alive(p.seen("todo-1", "execute", 1, "pid"))).isFalse();
        assertThat(alive(p.sh("cat " + p.control.resolve("gate")))).isFalse();
        assertThat(p.files("noodle/todo-1")).contains("half.txt");
        p.sh("rm -r .noodle");
        p.drain();
        assertThat(p.files("main")).contains("half.txt", "todo-1.txt", "todo-2.txt");
        assertThat(p.calls()).hasSize(3);
    }

    @Test
    void aSecondSignalLeavesAtOnceAndTheNextStartCleansUp() {
        TestProject p = project(
                        1,
                        "if [ $N = 1 ]; then trap '' TERM; echo half >half.txt; signal started; await go; else work; fi")
                .commit();
        Process loop = p.start();
        p.signalled("started");
        loop.destroy();
        p.until("the stop begins", () -> p.log().contains("Ctrl-C again"));

        assertThat(p.end(loop, false)).isEqualTo(130);

        p.signal("go");
        p.drain();
        assertThat(p.files("main")).contains("half.txt");
    }

    @Test
    void aThreadThatRunsOutOfMemoryEndsTheEngineWithASentenceInsteadOfHangingIt() {
        TestProject p = project(1, "signal started; await go; work").commit();
        p.environment.put("NOODLE_JAVA_OPTS", "-Xmx32m");
        Process loop = p.start();
        p.signalled("started");

        p.write("brain/todos.md", TestProject.todos(1) + "\n" + "€ and more words\n".repeat(500_000));

        p.until("the engine ends", () -> !loop.isAlive());
        assertThat(loop.exitValue()).isEqualTo(1);
        assertThat(p.log()).contains("out of memory. No work is lost");
        p.write("brain/todos.md", TestProject.todos(1)).signal("go");
        p.drain();
        assertThat(p.landings()).containsExactly("todo-1");
        assertThat(p.calls()).hasSize(1);
    }

    @Test
    void aCloneGoesOnFromTheFetchedBranches() {
        TestProject p = project(2, "work; [ $ID = todo-1 ]")
                .set("mode", "\"supervised\"")
                .set("limits.attempts", "1")
                .commit();
        p.drain(1);
        p.git("clone", "-q", ".", "../clone");
        p.directory = p.top.resolve("clone");

        assertThat(p.order("todo-1").path("state").asText()).isEqualTo("waiting");
        p.noodle("review", "accept", "todo-1");
        p.drain();

        assertThat(p.landings()).containsExactly("todo-1");
        assertThat(p.order("todo-2").path("state").asText()).isEqualTo("failed");
        assertThat(p.calls()).hasSize(2);
        p.sh("rm -r .noodle");
        p.drain();
        assertThat(p.git("branch", "--list", "noodle/todo-1"))
                .as("a landed order's remote branch is not taken up again")
                .isEmpty();
    }

    @Test
    void aDamagedStateFileIsRebuiltFromTheBranch() {
        TestProject p = project(1, "work").set("mode", "\"supervised\"").commit();
        p.drain();
        p.write(".noodle/orders/todo-1.json", "{\"form")
                .write(".noodle/state.json", "\0\0\0")
                .write(".noodle/status.json", "");

        p.noodle("review", "accept", "todo-1");
        p.drain();

        assertThat(p.landings()).containsExactly("todo-1");
        assertThat(p.calls()).hasSize(1);
    }

    @Test
    void aNewerFormatIsRefusedAndLeftAsItIs() {
        TestProject p = project(1, "work").set("mode", "\"supervised\"").commit();
        p.drain();
        String newer = "{\"schema_version\": 2}";
        p.write(".noodle/state.json", newer);
        assertThat(p.drain(2).err()).contains(".noodle/state.json", "version 2", "upgrade");
        assertThat(p.read(".noodle/state.json")).isEqualTo(newer);

        p.sh(
                "rm -r .noodle; cd .worktrees/todo-1; sed -i 's/^format: 2/format: 3/' .protocols/todo-1/progress.md; git commit -qam newer");

        assertThat(p.drain(2).err()).contains("progress.md", "version 3");
    }

    @Test
    void aFullDiskStopsTheStepWithItsCauseAndCorruptsNothing() {
        TestProject p = project(1, "work; signal started; await go; echo more >left.txt")
                .commit();
        Path disk = Folders.create(p.top.resolve("disk"));
        Tools.require(
                p.sh("unshare -m true 2>/dev/null && echo yes || true").contains("yes"),
                "no mount namespace can be made");
        // The small file system lives as long as this shell's namespace does.
        p.write("../story.sh", """
                mount -t tmpfs -o size=8m tmpfs "$1"; cp -a . "$1/project"; cd "$1/project"
                "$2" start --until-idle >"$3/first" 2>&1 &
                until [ -e "$3/started" ]; do sleep 0.05; done
                cat /dev/zero >../filler 2>/dev/null || true
                touch "$3/go"; wait $! || echo "exit $?" >>"$3/first"
                rm ../filler; cp brain/todos.md "$3/todos"
                "$2" start --until-idle >/dev/null 2>&1; git fsck --strict 2>&1 >/dev/null; git status --porcelain; git ls-files '*.txt'
                """);

        String files =
                p.sh("unshare -m sh -e ../story.sh " + disk + " " + Tools.root().resolve("noodle") + " " + p.control);

        assertThat(p.control.resolve("first"))
                .content()
                .contains("No space left on device", "exit 1")
                .doesNotContain("\tat ");
        assertThat(p.control.resolve("todos")).hasContent(TestProject.todos(1));
        assertThat(files.lines()).containsExactly("left.txt", "todo-1.txt");
    }
}
