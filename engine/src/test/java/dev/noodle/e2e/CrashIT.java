package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.Tools;
import dev.noodle.files.TextFiles;
import dev.noodle.files.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Kills the engine at random moments while a person works beside it. {@code scripts/crash-test} runs it at length. */
class CrashIT extends ProjectFixture {
    private static final int KILLS = Integer.getInteger("crash.kills", 12);
    private static final long SEED = Long.getLong("crash.seed", 1);
    private static final String LAND = System.getProperty("crash.land", "merge");
    private static final boolean SANDBOX = Boolean.getBoolean("crash.sandbox");
    private static final int MOST_OPEN = 12;

    /** Every fifth order first fails the gate, and every fourth edits a file that others edit too. */
    private static final String AGENT = """
            n=${ID#todo-}
            sleep 0.$((n % 3))
            rm -f broken
            [ $((n % 5)) = 0 ] && [ $N = 1 ] && echo "$ID" >broken
            sed -i '/^<<<<<<<\\|^=======\\|^>>>>>>>/d' shared.txt
            [ $((n % 4)) = 0 ] && ! grep -qx "$ID" shared.txt && echo "$ID" >>shared.txt
            echo $N >"$ID.txt"
            save && git rev-parse HEAD >>"$CTL/commits"
            echo $N >"$ID.left"
            """;

    private final Random random = new Random(SEED);
    private final StringBuilder draft = new StringBuilder();
    private final StringBuilder note = new StringBuilder();
    private TestProject p;
    private int todos = 4;
    private int edits;

    @Test
    void nothingIsLostNothingLandsTwiceAndMainStaysGreen() {
        p = project(todos, AGENT);
        if (SANDBOX) {
            p.sandboxed();
        }
        p.gate("green", "! test -e broken")
                .set("limits.attempts", "50")
                .set("git.land", "'" + LAND + "'")
                .write("shared.txt", "start\n")
                .commit();
        p.wrapper = List.of(Tools.program("setsid").toString());
        for (int kill = 0; kill < KILLS; kill++) {
            runAndKill();
        }

        p.drain();

        List<String> ids =
                IntStream.rangeClosed(1, todos).mapToObj(i -> "todo-" + i).toList();
        assertThat(p.landings()).as(p.log()).containsExactlyInAnyOrderElementsOf(ids);
        assertThat(p.files("main"))
                .containsAll(ids.stream().map(id -> id + ".left").toList());
        List<String> commits = TextFiles.read(p.control.resolve("commits"))
                .orElseThrow()
                .lines()
                .toList();
        assertThat(p.git("log", "--merges", "main").isEmpty()).isEqualTo(LAND.equals("squash"));
        assertThat(p.git("rev-list", "main", "--glob=refs/noodle/squashed").lines())
                .as("the agents' commits")
                .containsAll(commits);
        assertThat(p.read("shared.txt").lines())
                .containsAll(IntStream.rangeClosed(1, todos / 4)
                        .mapToObj(i -> "todo-" + 4 * i)
                        .toList());
        assertThat(p.read("brain/todos.md")).isEqualTo(TestProject.todos(todos).replace("[ ]", "[x]"));
        assertThat(p.read("draft.txt")).isEqualTo(draft.toString());
        assertThat(p.read("brain/note.md")).isEqualTo(note.toString());
        List<String> tips =
                p.git("log", "--walk-reflogs", "--format=%H", "main").lines().toList();
        assertThat(tips)
                .as("the commits that main has been at")
                .noneMatch(tip -> p.files(tip).contains("broken"));
        assertThat(p.git("status", "--porcelain").lines())
                .isSubsetOf("?? draft.txt", " M brain/note.md", "?? brain/note.md");
        assertThat(p.git("branch", "--list", "noodle/*")).as(p.log()).isEmpty();
        p.git("fsck", "--strict");
        System.out.printf(
                "%d kills with seed %d and %s: %d todos landed once each, %d agent commits and %d hand edits kept, %d tips of main green%n",
                KILLS, SEED, LAND + (SANDBOX ? " in the sandbox" : ""), todos, commits.size(), edits, tips.size());
    }

    /** Most kills are timed from the loop's first line, so that few are spent on a JVM that has done nothing yet. */
    private void runAndKill() {
        int logged = p.log().length();
        Process loop = p.start();
        if (random.nextInt(8) > 0) {
            p.until("the loop starts", () -> p.log().length() > logged);
        }
        long deadline =
                System.nanoTime() + Duration.ofMillis(random.nextInt(1500)).toNanos();
        while (System.nanoTime() < deadline) {
            edit();
            // This is the randomness under test, not a wait for something.
            Threads.pause(Duration.ofMillis(random.nextInt(120)));
        }
        assertThat(loop.isAlive()).as(p.log()).isTrue();
        if (random.nextBoolean()) {
            p.sh("kill -s KILL -- -" + loop.pid() + " || true");
        }
        p.end(loop, true);
    }

    private void edit() {
        String backlog = p.read("brain/todos.md");
        int choice = random.nextInt(6);
        if (choice < 3 && backlog.lines().filter(line -> line.contains("[ ]")).count() >= MOST_OPEN) {
            return;
        }
        edits++;
        if (choice < 3) {
            // Like an editor, this saves what it read a moment ago, whatever the engine has written since.
            todos++;
            p.write("brain/todos.md", backlog + todos + ". [ ] Task " + todos + "\n");
        } else if (choice == 3) {
            p.write("draft.txt", draft.append(edits).append('\n').toString());
        } else if (choice == 4) {
            p.write("brain/note.md", note.append(edits).append('\n').toString());
        } else {
            p.sh(
                    "echo " + edits
                            + " >mine.txt; for try in 1 2 3 4 5 6 7 8 9; do git add mine.txt && git commit -qm mine -- mine.txt && break; sleep 0.1; done");
        }
    }
}
