package dev.noodle.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.history.LandingHistory;
import dev.noodle.landing.LandingFixture;
import dev.noodle.loop.input.SnapshotLoader;
import dev.noodle.orders.Order;
import dev.noodle.workspace.Workspaces;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class EarlierWorkTest extends LandingFixture {
    private static final String TICKET = " <!-- ticket:SHOP-9 -->";

    @Test
    void anAgentIsShownItsOwnTodosEarlierWorkAndNotThatOfAnotherWithTheNumber() {
        p.commit();
        start();
        land(finished("todo-1", 1, "echo 1 >stranger.txt; git add .; git commit -qm one"));
        assertThat(plannersPrompt("Cart"))
                .doesNotContain("handoff of earlier work", "stranger.txt", "work that landed");

        p.write("brain/todos.md", "1. [ ] Cart" + TICKET + "\n").commit();
        start();
        land(finished("todo-1-2", 1, "echo 2 >own.txt; git add .; git commit -qm two"));

        assertThat(plannersPrompt("Cart, as its ticket is now called"))
                .contains(
                        "own.txt",
                        LandingHistory.of(repo)
                                .landing("todo-1-2")
                                .orElseThrow()
                                .after()
                                .substring(0, 7))
                .contains("handoff of earlier work", "work that landed")
                .doesNotContain("stranger.txt");
    }

    private String plannersPrompt(String title) {
        p.write("brain/todos.md", "1. [ ] " + title + " #needs_plan" + TICKET + " <!-- reopened:1 -->\n")
                .commit();
        Snapshot snapshot =
                SnapshotLoader.first(repo, repo.backlog(repo.repository().tree(repo.tip())), folder -> folder);
        Order order = new OrderFactory(repo.project(), snapshot, "main", id -> false, Instant.EPOCH)
                .forTodo(snapshot.backlog().require("1"));
        PromptBuilder ticket = new PromptBuilder("");
        new TicketSection(repo, order, ticket).tell(p.control);
        return ticket + StagePrompt.of(repo, snapshot, order, 0, new Workspaces(repo).prepare(order, 0), null);
    }
}
