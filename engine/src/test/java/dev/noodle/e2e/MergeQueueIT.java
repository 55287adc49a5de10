package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MergeQueueIT extends ProjectFixture {
    private static final String BOTH_STARTED = "signal $ID; await todo-1; await todo-2; ";

    private static void acceptAll(TestProject p, int orders) {
        p.accept(IntStream.rangeClosed(1, orders).mapToObj(i -> "todo-" + i).toArray(String[]::new));
    }

    @Test
    void ordersThatAreReadyTogetherAreGatedTogether() {
        TestProject p = project(20, "work")
                .set("mode", "\"supervised\"")
                .gate("count", "pwd >>$CTL/gates")
                .commit();
        p.drain();
        acceptAll(p, 20);
        p.sh("rm " + p.control.resolve("gates"));

        p.drain();

        assertThat(p.landings()).hasSize(20);
        assertThat(p.sh("grep -c . " + p.control.resolve("gates")).strip()).isIn("1", "2", "3");
        assertThat(p.read(".protocols/" + p.landings().get(19) + "/verification.md"))
                .contains("merged with the target");
    }

    @Test
    void aFailingBatchIsSplitAndOnlyTheOrderAtFaultGoesBack() {
        TestProject p = project(
                        6,
                        "if [ $N = 1 ]; then work; else test -f rule.txt && git rm -q todo-4.txt && work other.txt; fi")
                .set("mode", "\"supervised\"")
                .gate("rule", "! test -f rule.txt -a -f todo-4.txt || { echo four-is-forbidden; false; }")
                .commit();
        p.drain();
        p.write("rule.txt", "no four\n").commit();
        acceptAll(p, 6);

        p.drain();

        assertThat(p.landings()).containsExactlyInAnyOrder("todo-1", "todo-2", "todo-3", "todo-5", "todo-6");
        assertThat(p.calls()).hasSize(7);
        assertThat(p.prompt("todo-4", 2)).contains("once the work was merged with main", "four-is-forbidden");
        assertThat(p.order("todo-4").path("waits_for").asText())
                .as("the accept was for other work")
                .isEqualTo("review");
    }

    @Test
    void aConflictGoesBackWithItsMarkersAndMarkersNeverLand() {
        TestProject p = project(
                        2,
                        "case $N in 1) " + BOTH_STARTED
                                + "work README.md;; 2) save;; *) grep -q '^<<<<<<<' README.md && work README.md;; esac")
                .set("limits.attempts", "4")
                .commit();

        p.drain();

        String second = p.landings().get(1);
        assertThat(p.prompt(second, 2)).contains("Conflicts to resolve", "README.md");
        assertThat(p.prompt(second, 3)).contains("Conflict markers are left in README.md");
        assertThat(p.read("README.md")).isEqualTo(second + "\n");
    }

    @Test
    void aFileThatOnlyQuotesMarkersLands() {
        TestProject p = project(1, "printf '<<<<<<< HEAD\\na\\n=======\\nb\\n>>>>>>> other\\n' >fixture.txt")
                .commit();
        p.drain();
        assertThat(p.read("fixture.txt")).startsWith("<<<<<<< HEAD");
    }

    @Test
    void theBacklogMergesItemByItemAndAnAgentsTickCountsForNothing() {
        TestProject p = project(
                        TestProject.todos(2) + "3. [ ] Later #hold\n",
                        BOTH_STARTED
                                + "sed -i 's/\\[ \\]/[x]/' brain/todos.md; echo \"4. [ ] From $ID #hold\" >>brain/todos.md; echo \"- [[$ID]]\" >>brain/index.md; work")
                .write("brain/index.md", "# Index\n")
                .commit();

        p.drain();

        assertThat(p.read("brain/todos.md"))
                .contains("1. [x]", "2. [x]", "3. [ ] Later", "4. [ ] From todo-", "5. [ ] From todo-");
        assertThat(p.read("brain/index.md")).contains("[[todo-1]]", "[[todo-2]]");
        assertThat(p.calls()).hasSize(2);
    }

    @Test
    void anAgentThatOnlyTicksOrDeletesItsTodoHasDoneNothing() {
        TestProject p =
                project(TestProject.todos(4) + "5. [ ] Later #hold\n", """
                case $ID in
                todo-1) sed -i 's/\\[ \\]/[x]/' brain/todos.md;;
                todo-2) sed -i /^2/d brain/todos.md;;
                todo-3) sed -i /^3/d brain/todos.md; work;;
                todo-4) sed -i 's/^5. . ./9. [x]/' brain/todos.md; work;;
                esac""").commit();
        p.drain();
        assertThat(p.read("brain/todos.md"))
                .contains(
                        "1. [ ] Task 1 #blocked", "2. [ ] Task 2 #blocked", "3. [x] Task 3", "[x] Task 4", "[ ] Later");
    }

    @Test
    void stagesOfAGroupThatConflictGoToOneSession() {
        TestProject p = project(
                        "# Todos\n",
                        "if [ $N = 1 ]; then signal $SKILL; await left; await right; echo $SKILL >README.md;"
                                + " else grep -q '^<<<<<<<' README.md && echo both >README.md; fi")
                .skill("left", "")
                .skill("right", "")
                .commit();
        p.write(
                ".noodle/orders-next.json",
                "{\"orders\":[{\"id\":\"pair\",\"stages\":[{\"do\":\"left\",\"group\":1},{\"do\":\"right\",\"group\":1}]}]}");

        p.drain();

        assertThat(p.read("README.md")).isEqualTo("both\n");
        assertThat(p.calls()).hasSize(3);
        assertThat(p.git("branch", "--list", "noodle/*")).isEmpty();
    }

    @Test
    void aGateThatHangsIsEndedAndWhatGatesLeaveBehindNeverLands() {
        TestProject p = project(1, "work $N.txt")
                .set("limits.gate_timeout", "\"5s\"")
                .gate("slow", "echo litter >litter.txt; echo more >>README.md; test -f 2.txt || sleep 600")
                .commit();

        p.drain();

        assertThat(p.prompt("todo-1", 2)).contains("limits.gate_timeout");
        assertThat(p.files("main")).contains("2.txt").doesNotContain("litter.txt");
        assertThat(p.read("README.md")).isEqualTo("one\ntwo\nthree\n");
    }

    @Test
    void aSteerReachesAnOrderThatIsGatedInTheQueue() {
        TestProject p = project(1, "signal call-$N; await go; work $N.txt")
                .gate("slow", "if [ -e mine.txt ]; then touch $CTL/gating; sleep 600; fi")
                .commit();
        p.start();
        p.signalled("call-1");
        p.write("mine.txt", "mine\n").commit().signal("go");
        p.signalled("gating");

        p.noodle("steer", "1", "Once more");

        p.signalled("call-2");
        assertThat(p.prompt("todo-1", 2)).contains("Once more");
    }

    @Test
    void aSlowGateInTheQueueHoldsUpNoAgent() {
        TestProject p = project(1, "[ $ID = todo-1 ] && signal started && await go; work")
                .gate(
                        "slow",
                        "if [ -e mine.txt ]; then touch $CTL/gating; until [ -e $CTL/pass ]; do sleep 0.05; done; fi")
                .commit();
        p.start();
        p.signalled("started");
        p.write("mine.txt", "mine\n").commit().signal("go");
        p.signalled("gating");

        p.write("brain/todos.md", TestProject.todos(2));

        p.until("the next agent starts", () -> p.calls().contains("todo-2 execute"));
        assertThat(p.landings()).isEmpty();
        p.signal("pass");
        p.landed("todo-1");
        p.landed("todo-2");
    }
}
