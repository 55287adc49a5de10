package dev.noodle.workspace;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.agents.Sessions;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.e2e.ProjectFixture;
import dev.noodle.e2e.TestProject;
import dev.noodle.files.JsonRecords;
import dev.noodle.files.TextFiles;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Task;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.state.OpenProject;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** For tests that drive {@link Workspaces} in this process, with real git and real commands, and play the agent. */
abstract class WorkspaceFixture extends ProjectFixture {
    GateRunner trials;

    static final Task READ_ONLY = new Task("verify", "", null, null, null, true, false, null, null);

    final TestProject p = project(0, "");
    private final List<OpenProject> opened = new ArrayList<>();

    /** The project as it is on disk now, as a new engine would see it. */
    ProjectRepo open() {
        Project project = new Project(p.directory, p.environment);
        opened.add(OpenProject.open(project, Config.load(project)));
        return opened.get(opened.size() - 1).repo();
    }

    /** Those of the project that was opened last. */
    Sessions sessions() {
        return opened.get(opened.size() - 1).sessions();
    }

    /** The same, as the loop has it after its start. */
    Workspaces start() {
        ProjectRepo repo = open();
        trials = new GateRunner(repo, warning -> {});
        Workspaces workspaces = new Workspaces(repo);
        workspaces.recover();
        return workspaces;
    }

    /** The lines that commands have added to a file in the control folder. */
    List<String> noted(String file) {
        return TextFiles.read(p.control.resolve(file)).orElse("").lines().toList();
    }

    /** The order with one of its components replaced. */
    static Order with(Order order, String component, Object value) {
        ObjectNode json = (ObjectNode) JsonRecords.tree(order);
        return JsonRecords.read(json.set(component, JsonRecords.tree(value)), Order.class)
                .orElseThrow();
    }

    /** Runs a session for a new order, and gives that order with its work. */
    Order worked(Workspaces workspaces, String id, String line) {
        return with(
                order(id),
                "work",
                requireNonNull(session(workspaces, order(id), line).work()));
    }

    static Order order(String id) {
        return order(id, OrderBrief.Kind.WORK, Task.of("execute"));
    }

    static Order order(String id, OrderBrief.Kind kind, Task task) {
        return Order.of(
                new OrderBrief(id, kind, "A task", "main", Instant.EPOCH, null, null, "", List.of()),
                Stage.of(List.of(List.of(task))));
    }

    /** Runs the order's one stage, with a shell line as its session. */
    CollectedWork session(Workspaces workspaces, Order order, String line) {
        workspaces.prepare(order, 0);
        p.sh("cd -P .worktrees/" + order.id() + "; " + line);
        return workspaces.harvest(order, 0, true);
    }

    /** Puts the order's branch on the target, and clears it away. */
    List<String> land(Workspaces workspaces, Order order) {
        p.git("merge", "-q", "--no-edit", order.assignment().branch());
        return workspaces.release(order);
    }

    @AfterEach
    void close() {
        opened.forEach(OpenProject::close);
    }
}
