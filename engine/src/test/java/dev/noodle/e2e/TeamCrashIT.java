package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.Tools;
import dev.noodle.brain.todos.Backlog;
import dev.noodle.brain.todos.Todo;
import dev.noodle.files.TextFiles;
import dev.noodle.files.Threads;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Kills the engines of three clones at random while people work in them. {@code scripts/crash-test} runs it at length. */
class TeamCrashIT extends ProjectFixture {
    private static final int KILLS = Integer.getInteger("crash.kills", 3);
    private static final long SEED = Long.getLong("crash.seed", 1);
    private static final String LAND = System.getProperty("crash.land", "merge");
    private static final List<String> NAMES = List.of("ann", "bob", "eve");
    private static final int MOST_OPEN = 9;

    /**
     * Every fifth order first fails the gate, and every fourth edits a file that others edit too. Either stage may be
     * given the conflict.
     */
    private static final String AGENT = """
            sed -i '/^<<<<<<<\\|^=======\\|^>>>>>>>/d' shared.txt
            [ $SKILL = check ] && exec sleep 1
            task=$(grep -o 'Task [0-9]*' "$CALL/prompt" | head -n 1) n=${task#Task }
            sleep 0.$((n % 3))
            rm -f broken
            [ $((n % 5)) = 0 ] && [ $N = 1 ] && echo "$n" >broken
            [ $((n % 4)) = 0 ] && ! grep -qx "$n" shared.txt && echo "$n" >>shared.txt
            echo "$ID $N" >"task-$n.txt"
            save
            """;

    private final Random random = new Random(SEED);
    private final Map<String, Process> loops = new HashMap<>();
    private final Map<String, String> ownCode = new HashMap<>();
    private TestProject p;
    private Clones clones;
    private int todos = 4;

    @Test
    void everyTodoLandsOnceAndEveryTipOfTheRemoteIsGreen() {
        p = project(todos, AGENT)
                .gate("green", "! test -e broken")
                .skill("check", "")
                .set("pipeline.stages", "['execute', 'check']")
                .set("limits.attempts", "50")
                .set("concurrency.max_concurrency", "2")
                .set("git.land", "'" + LAND + "'")
                .set("git.sync_interval", "'1s'")
                .set("git.claim_timeout", "'4s'")
                .write("shared.txt", "start\n");
        clones = new Clones(p, NAMES.toArray(String[]::new));
        p.wrapper = List.of(Tools.program("setsid").toString());
        NAMES.forEach(this::start);
        p.until("the first session", () -> !p.calls().isEmpty());
        for (int kill = 0; kill < KILLS; kill++) {
            work();
            kill(anyone());
        }
        NAMES.stream().filter(name -> !loops.containsKey(name)).forEach(this::start);
        p.until("all is landed, brought in and cleared away", this::settled);
        loops.values().forEach(loop -> p.end(loop, false));

        List<String> tasks =
                IntStream.rangeClosed(1, todos).mapToObj(i -> "Task " + i).toList();
        assertThat(Backlog.parse(clones.remoteTodos(), "").todos())
                .extracting(Todo::title)
                .containsExactlyInAnyOrderElementsOf(tasks);
        assertThat(p.git("show", "main:brain/changelog.md")
                        .lines()
                        .filter(line -> line.startsWith("- "))
                        .map(line -> line.replaceFirst(".*` ", "")))
                .as(p.log())
                .containsExactlyInAnyOrderElementsOf(tasks);
        assertThat(p.landings()).hasSize(todos).doesNotHaveDuplicates();
        assertThat(p.files("main"))
                .containsAll(IntStream.rangeClosed(1, todos)
                        .mapToObj(i -> "task-" + i + ".txt")
                        .toList());
        assertThat(p.git("show", "main:shared.txt").lines())
                .containsAll(IntStream.rangeClosed(1, todos / 4)
                        .mapToObj(i -> "" + 4 * i)
                        .toList());
        assertThat(p.git("log", "--merges", "main").isEmpty()).isEqualTo(LAND.equals("squash"));
        List<String> tips =
                p.git("log", "--walk-reflogs", "--format=%H", "main").lines().toList();
        assertThat(tips)
                .as("the commits that the remote has been at")
                .noneMatch(tip -> p.files(tip).contains("broken"));
        assertThat(p.git("rev-list", "--first-parent", "main").lines())
                .as("nothing was forced")
                .containsAll(tips);
        assertThat(p.git("rev-list", "--all", "--objects"))
                .as("people's own code")
                .doesNotContain("mine.txt");
        p.git("fsck", "--strict");
        ownCode.forEach((name, text) ->
                assertThat(clones.in(name).git("show", "main:mine.txt")).isEqualTo(text));
        NAMES.forEach(
                name -> assertThat(clones.in(name).git("status", "--porcelain")).isEmpty());
        System.out.printf(
                "%d kills of three clones with seed %d and %s: %d todos landed once each in %d sessions, %d were taken over, %d tips of the remote green%n",
                KILLS,
                SEED,
                LAND,
                todos,
                p.calls().size(),
                p.log()
                        .lines()
                        .filter(line -> line.contains("was begun in another clone"))
                        .count(),
                tips.size());
    }

    private boolean settled() {
        String backlog = clones.remoteTodos();
        return backlog.lines().filter(line -> line.contains("[x]")).count() >= todos
                && clones.remoteBranches().stream().noneMatch(branch -> branch.startsWith("noodle/claims"))
                && NAMES.stream()
                        .allMatch(name ->
                                clones.in(name).read("brain/todos.md").strip().equals(backlog));
    }

    private String anyone() {
        return NAMES.get(random.nextInt(NAMES.size()));
    }

    private void start(String name) {
        loops.put(name, clones.in(name).start());
    }

    /** Now and then a clone stays down, so that its claims lapse. One that is down is started instead. */
    private void kill(String name) {
        Process loop = loops.remove(name);
        if (loop != null) {
            assertThat(loop.isAlive()).as(p.log()).isTrue();
            if (random.nextBoolean()) {
                p.sh("kill -s KILL -- -" + loop.pid() + " || true");
            }
            p.end(loop, true);
        }
        if (loop == null || loops.isEmpty() || random.nextInt(4) > 0) {
            start(name);
        }
    }

    private void work() {
        long deadline = System.nanoTime()
                + Duration.ofMillis(500 + random.nextInt(3500)).toNanos();
        while (System.nanoTime() < deadline) {
            edit(anyone());
            // This is the randomness under test, not a wait for something.
            Threads.pause(Duration.ofMillis(random.nextInt(900)));
        }
    }

    /** People add todos under the next number that they can see, and commit code that they never push. */
    private void edit(String name) {
        long done = clones.remoteTodos()
                .lines()
                .filter(line -> line.contains("[x]"))
                .count();
        clones.in(name);
        if (random.nextInt(8) == 0 && !name.equals(NAMES.get(0))) {
            ownCode.put(name, Long.toString(random.nextLong()));
            p.sh(
                    "echo " + ownCode.get(name)
                            + " >mine.txt; for try in $(seq 50); do git add mine.txt && git commit -qm mine -- mine.txt && break; sleep 0.1; done");
        } else if (todos - done < MOST_OPEN) {
            todos++;
            TextFiles.edit(
                    p.directory.resolve("brain/todos.md"),
                    text -> text + Backlog.parse(text, "").nextId() + ". [ ] Task " + todos + "\n");
        }
    }
}
