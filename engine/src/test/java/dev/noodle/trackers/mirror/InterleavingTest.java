package dev.noodle.trackers.mirror;

import static dev.noodle.trackers.standin.StandIn.MAINTAINER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.brain.plans.PlanStatus;
import dev.noodle.brain.todos.Todo;
import dev.noodle.brain.todos.TodoEdits;
import dev.noodle.orders.Hold;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.trackers.standin.GitHubStandIn;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The loop moves on between two steps of a visit. */
class InterleavingTest {
    @TempDir
    Path root;

    private GitHubStandIn hub;
    private MirrorFixture desk;

    @BeforeEach
    void start() {
        hub = new GitHubStandIn();
        desk = new MirrorFixture(root, hub);
    }

    @AfterEach
    void stop() {
        hub.close();
    }

    @Test
    void whatAskedForThePlanIsNoFeedbackOnIt() {
        String key = hub.open(MAINTAINER, "Health", "", "Needs Refinement");
        String comment = hub.comment(key, MAINTAINER, "Use JSON");
        desk.afterNextEdit(() -> desk.plan(key, "# Health\n\nWith JSON.\n"));
        desk.sync();

        assertThat(desk.plan().status()).isEqualTo(PlanStatus.PLANNED);
        assertThat(hub.labels(key)).containsExactly("Ready");
        assertThat(hub.reactions(comment)).containsExactly("eyes");
    }

    @Test
    void aCommentThatTheLandingOvertookIsNotAcknowledgedUntilTheTicketIsReopened() {
        String key = hub.open(MAINTAINER, "Health", "");
        desk.sync();
        String comment = hub.comment(key, MAINTAINER, "Use JSON");
        hub.before(call -> call.path().endsWith("/comments"), () -> desk.edit(backlog -> TodoEdits.tick(backlog, "1")));
        desk.sync();
        desk.report();

        assertThat(hub.isOpen(key)).isFalse();
        assertThat(hub.reactions(comment)).isEmpty();
        assertThat(desk.todo(key).details()).doesNotContain("Use JSON");

        hub.move(key, MAINTAINER, "To Do");
        desk.sync();
        assertThat(hub.reactions(comment)).containsExactly("eyes");
        assertThat(desk.todo(key).details()).containsOnlyOnce("Use JSON");
    }

    @Test
    void aReplyThatItsOrderNoLongerHearsGoesToTheTodo() {
        String key = hub.open(MAINTAINER, "Health", "");
        desk.sync();
        desk.orders.add(asking(desk.todo(key)));
        desk.told = (order, event) -> desk.orders.clear();
        hub.comment(key, MAINTAINER, "Port 8080");
        desk.sync();

        assertThat(desk.orders).isEmpty();
        assertThat(desk.todo(key).details()).containsOnlyOnce("Port 8080");
    }

    private static Order asking(Todo todo) {
        OrderBrief.TodoRef ref = new OrderBrief.TodoRef(todo.id(), todo.title(), todo.text(), todo.source());
        Order order = Order.of(
                new OrderBrief(
                        "todo-1", OrderBrief.Kind.WORK, todo.title(), "main", Instant.EPOCH, ref, null, "", List.of()),
                List.of());
        return new Order(
                order.assignment(),
                order.stages(),
                order.step(),
                new Hold(Hold.Kind.QUESTION, "Which port?", null),
                null,
                order.setbacks(),
                order.work(),
                order.clearance(),
                order.counts(),
                order.history(),
                null,
                null);
    }
}
