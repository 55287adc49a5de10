package dev.noodle.team;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SkillTodoTest extends TeamFixture {
    @Test
    void aSkillThatRightlyChangesNothingGetsItsTodoTicked() {
        team(project("""
                1. [ ] Check the docs <!-- skill:docs -->
                2. [ ] Find faults <!-- skill:improve -->
                3. [ ] Add a cache
                """, "[ $ID = todo-2 ] && echo 'I could not run it.' || echo 'VERDICT: PASS'"));
        drain("ann");

        assertThat(clones.remoteTodos().lines().filter(line -> line.contains("[")))
                .satisfiesExactly(
                        done -> assertThat(done).contains("[x]").doesNotContain("#blocked"),
                        unsure -> assertThat(unsure).contains("[ ]", "#blocked"),
                        ordinary -> assertThat(ordinary).contains("[ ]", "#blocked"));
        assertThat(p.seen("todo-1", "docs", 1, "prompt")).contains("VERDICT: PASS");
    }
}
