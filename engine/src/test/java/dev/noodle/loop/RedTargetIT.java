package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Gates that fail through no fault of the order's, with real gates and real git. */
class RedTargetIT extends Driven {
    private static final String EDIT = "echo $N >$ID.txt; save";

    @Test
    void anOrderThatFailedAloneComesBackOnceAnotherShowsTheTargetToBeRed() {
        p = project(1, "[ $SKILL = mend ] && { await mend; echo true >check.sh; save; exit; }; " + EDIT)
                .set("limits.attempts", "1");
        p.gate("test", "sh check.sh")
                .write("check.sh", "echo FAILED an old test; exit 1\n")
                .skill("mend", "schedule: on target.red")
                .commit();
        start();
        p.until("todo 1 is tagged", () -> todos().contains("#failed"));
        p.noodle("todo", "add", "Two");
        becomes("todo-2", "waiting", "FAILED an old test");
        becomes("todo-1", "waiting", "main is red");
        p.noodle("todo", "add", "Three");
        assertThat(began("todo-3", "execute", 1)).contains("main is red", "FAILED an old test");
        becomes("todo-3", "waiting", "main is red");
        p.signal("mend");
        Stream.of("todo-1", "todo-2", "todo-3").forEach(p::landed);
        assertThat(calls("todo-")).hasSize(3);
        assertThat(calls("mend")).hasSize(1);
        assertThat(todos()).doesNotContain("#failed");
    }

    @Test
    void workThatMeetsABrokenCommitInTheQueueLandsOnceThatIsAmended() {
        p = project(2, "signal $ID; await go; " + EDIT)
                .gate("test", "sh check.sh")
                .write("check.sh", "true\n")
                .commit();
        start();
        p.signalled("todo-1");
        p.signalled("todo-2");
        p.write("check.sh", "exit 1\n").git("commit", "-qam", "Break it");
        p.signal("go");
        becomes("todo-1", "waiting", "main is red");
        becomes("todo-2", "waiting", "main is red");
        p.write("check.sh", "exit 0\n").git("commit", "-qa", "--amend", "-m", "Keep it whole");
        Stream.of("todo-1", "todo-2").forEach(p::landed);
        assertThat(p.git("log", "--format=%s", "main")).doesNotContain("Break it");
        assertThat(p.read(".noodle/status.json")).doesNotContain("\"failed\"");
    }

    @Test
    void gatesThatWantOnePortRunOneAtATimeOnceThatHasCuredAFailure() {
        p = project(3, EDIT);
        p.gate(
                        "e2e",
                        "cd " + p.control
                                + "; mkdir port || { : >clashed; exit 1; }; until [ -e clashed ] || [ ! -d port ]; do sleep 0.05; done; rmdir port")
                .commit();
        assertThat(p.drain().err()).contains("gates now run one at a time");
        assertThat(p.landings()).hasSize(3);
        assertThat(p.calls()).hasSize(3);
    }
}
