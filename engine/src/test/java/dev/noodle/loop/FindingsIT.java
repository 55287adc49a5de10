package dev.noodle.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.MadeUp;
import org.junit.jupiter.api.Test;

/** Findings on their way through a running loop, to agents, to people and into the record. */
class FindingsIT extends Driven {
    private final String token = MadeUp.token();

    private String history() {
        return p.git("log", "-p", "-m", "main");
    }

    @Test
    void aSecretGoesBackOnceAtNoCostAndThenWaitsForAPerson() {
        String other = MadeUp.token();
        p = project(
                        2,
                        "case $ID.$N in todo-1.1) echo " + token + " >one;; todo-1.2) echo none >one;; *) echo " + other
                                + " >two;; esac; save; true")
                .set("limits.attempts", "1")
                .set("git.land", "'squash'")
                .commit();
        start();
        assertThat(began("todo-1", "execute", 2)).contains("secret in one: It holds a GitHub token.");
        p.landed("todo-1");
        becomes("todo-2", "waiting", "secret in two");
        assertThat(history()).doesNotContain(token, other);
        assertThat(listed("orders", "todo-2").at("/findings/0/kind").asText()).isEqualTo("secret");
        logged("finding: secret in two");

        send("accept", "order_id", "todo-2");
        p.landed("todo-2");
        assertThat(calls("todo-2")).hasSize(2);
        clearedAway();
        assertThat(p.noodle("show", "1", "--json").out()).contains("\"landed\"").doesNotContain("secret");
        assertThat(p.noodle("show", "2").out()).contains("todo-2 (landed)", "secret in two");
    }

    @Test
    void theRecordOfAFailedOrderHoldsNoSecret() {
        p = project(
                        1,
                        "echo " + token + " | tee key >>$NOODLE_PROTOCOL_DIR/plan.md; save; echo Error: refused "
                                + token + "; exit 1")
                .set("limits.attempts", "1")
                .commit();
        start();
        p.until("todo 1 is tagged", () -> todos().contains("#failed"));
        assertThat(history() + p.log()).contains("refused ***").doesNotContain(token);
    }
}
