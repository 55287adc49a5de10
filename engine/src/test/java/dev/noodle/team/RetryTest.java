package dev.noodle.team;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A retry edits the backlog, and the order comes back only once the loop, and any team, has seen that. */
class RetryTest extends TeamFixture {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void commandsThatComeRightAfterARetryApplyToIt(boolean sync) {
        team(project(3, "[ $N = 1 ] && exit 1; work").set("limits.attempts", "1"));
        if (!sync) {
            clones.in("ann").set("git.sync", "false").commit();
        }
        drain("ann");

        clones.in("ann").write(".noodle/control.ndjson", """
                {"action": "resume"}
                {"action": "retry", "order_id": "todo-1"}
                {"action": "steer", "order_id": "todo-1", "prompt": "Use a queue."}
                {"action": "retry", "order_id": "todo-2"}
                {"action": "cancel", "order_id": "todo-2"}
                {"action": "dismiss", "order_id": "todo-3"}
                {"action": "retry", "order_id": "todo-3"}
                """);
        drain("ann");

        assertThat(p.read(".noodle/control-ack.ndjson")).hasLineCount(7).doesNotContain("error");
        assertThat(p.prompt("todo-1", 2)).contains("Use a queue.");
        assertThat(p.read("brain/todos.md")).contains("[x] Task 1", "[ ] Task 2 #hold", "[x] Task 3");
        assertThat(p.calls()).hasSize(5);
    }
}
