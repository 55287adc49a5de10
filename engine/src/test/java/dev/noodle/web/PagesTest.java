package dev.noodle.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.landing.LandingFixture;
import dev.noodle.orders.Order;
import dev.noodle.orders.Stage;
import dev.noodle.state.OrderStore;
import dev.noodle.state.StoppedStatus;
import dev.noodle.status.Status;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The pages of a project that has no loop, served from this process. */
class PagesTest extends LandingFixture {
    private static final String WORK = "echo work >$$.txt; git add .; git commit -qm work";

    private WebServer server;

    private void open() {
        p.set("server.port", "0").commit();
        Folders.createIgnored(p.directory.resolve(".noodle"));
        start();
    }

    private Page serve() {
        Status status = StoppedStatus.of(repo.project(), repo.repository(), repo.config(), false);
        return serve(() -> status);
    }

    private Page serve(Supplier<Status> status) {
        server = WebServer.start(new PageSource(repo.project(), repo.repository(), repo::config, status));
        return new Page(p, null, server.address().url());
    }

    @AfterEach
    void stopServing() {
        if (server != null) {
            server.close();
        }
    }

    @Test
    void aTickedTodoLeadsToItsOwnOrderWhenItsNumberWasUsedBefore() {
        open();
        land(finished("todo-1", 1, WORK), finished("todo-2", 2, WORK), finished("todo-3", 3, WORK));
        String third = p.read("brain/todos.md")
                .lines()
                .filter(line -> line.startsWith("3."))
                .findFirst()
                .orElseThrow();
        p.write("brain/todos.md", "1. [ ] Another task\n2. [x] Done by hand\n" + third + "\n")
                .commit();
        start();
        land(finished("todo-1-2", 1, WORK));
        Page page = serve();

        assertThat(page.get("/todos/1").header("Location")).isEqualTo("/orders/todo-1-2");
        assertThat(page.get("/todos/2").body()).contains("Done by hand").doesNotContain("/orders/todo-2");
        assertThat(page.get("/todos/3").header("Location")).isEqualTo("/orders/todo-3");
    }

    @Test
    void aRunningAgentsNotesShowWhenWorktreesAreOutsideTheCheckout() {
        p.set("worktree.dir", "'" + p.top.resolve("trees") + "'");
        open();
        Order order = finished("todo-1", 1, WORK);
        Stage.Session session = new Stage.Session("s", "work", null, "process", Instant.EPOCH, 0, false, null, null);
        Stage running = new Stage(
                order.stages().get(0).task(), 0, false, Stage.Status.RUNNING, session, List.of(), null, null, null);
        new OrderStore(repo.project()).save(Order.of(order.assignment(), List.of(running)));
        Path handoff = p.directory.resolve(".worktrees/todo-1/.protocols/todo-1/handoff.md");
        AtomicFiles.write(handoff, "Halfway there.\n");
        Page page = serve();

        assertThat(page.get("/orders/todo-1?tab=protocol").body()).contains("Halfway there.");

        AtomicFiles.write(p.top.resolve("private.md"), "Not for the page.\n");
        p.sh("ln -sf '" + p.top.resolve("private.md") + "' '" + handoff + "'");
        assertThat(page.get("/orders/todo-1?tab=protocol").body())
                .contains("handoff.md")
                .doesNotContain("Not for the page.");
    }

    @Test
    void aKilledPageIsNotFoundAlthoughItsProcessIdIsInUseAgain() {
        open();
        serve();
        assertThat(PageAddress.find(repo.project())).contains(server.address());

        String left = p.read(".noodle/ui.json");
        server.close();
        p.write(".noodle/ui.json", left);

        p.until("no page is found", () -> PageAddress.find(repo.project()).isEmpty());
    }

    @Test
    void aFaultLeavesItsStackInTheLog() {
        open();
        Page page = serve(() -> {
            throw new IllegalStateException("out of order");
        });

        assertThat(page.get("/api/snapshot").json().path("message").asText())
                .isEqualTo("out of order (see .noodle/errors.log)");
        assertThat(p.read(".noodle/errors.log")).contains("Routes.snapshot");
    }
}
