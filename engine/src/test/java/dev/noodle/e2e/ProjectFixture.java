package dev.noodle.e2e;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** For tests of the built product: each makes its projects with {@link #project}, and they are cleaned up after it. */
public abstract class ProjectFixture {
    private final List<TestProject> made = new ArrayList<>();

    protected TestProject project(String todos, String agent) {
        TestProject sandbox = new TestProject(todos, agent);
        made.add(sandbox);
        return sandbox;
    }

    protected TestProject project(int todos, String agent) {
        return project(TestProject.todos(todos), agent);
    }

    @AfterEach
    void cleanUp() {
        made.forEach(TestProject::close);
    }
}
