package dev.noodle.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.e2e.ProjectFixture;
import dev.noodle.e2e.TestProject;
import dev.noodle.files.Hashes;
import dev.noodle.loop.input.SnapshotLoader;
import dev.noodle.orders.Order;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Task;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.state.OpenProject;
import dev.noodle.workspace.Workspaces;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class StagePromptTest extends ProjectFixture {
    @Test
    void anOrderThatHasAPlanAsOnePhaseIsGivenAllOfItThoughThePlanIsNowReadAsTwo() {
        String plan = "# P\n\n### Task 1: A\n\nThe model.\n\n### Task 2: B\n\nThe page.";
        TestProject p = project("1. [ ] P [[plans/p]]\n", "")
                .write("brain/plans/p.md", plan)
                .commit();
        Project project = new Project(p.directory, p.environment);
        try (OpenProject open = OpenProject.open(project, Config.load(project))) {
            ProjectRepo repo = open.repo();
            Snapshot snapshot =
                    SnapshotLoader.first(repo, repo.backlog(repo.repository().tree(repo.tip())), folder -> folder);
            Order divided = new OrderFactory(project, snapshot, "main", id -> false, Instant.EPOCH)
                    .forTodo(snapshot.backlog().require("1"));
            Task.Phase all = new Task.Phase("1", "P", Hashes.sha256(plan).substring(0, 16), List.of(), null, null);
            Order whole = Order.of(
                    divided.assignment(),
                    Stage.of(List.of(List.of(Task.of("execute").forPhase(all)))));
            Workspaces.Prepared prepared = new Workspaces(repo).prepare(whole, 0);

            assertThat(StagePrompt.of(repo, snapshot, whole, 0, prepared, null)).contains("The model.", "The page.");
            assertThat(StagePrompt.of(repo, snapshot, divided, 0, prepared, null))
                    .contains("The model.")
                    .doesNotContain("The page.");
        }
    }
}
