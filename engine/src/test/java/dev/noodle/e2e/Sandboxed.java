package dev.noodle.e2e;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** For tests of the built product: each makes its projects with {@link #project}, and they are cleaned up after it. */
public abstract class Sandboxed {
    private final List<Sandbox> made = new ArrayList<>();

    protected Sandbox project(String todos, String agent) {
        Sandbox sandbox = new Sandbox(todos, agent);
        made.add(sandbox);
        return sandbox;
    }

    protected Sandbox project(int todos, String agent) {
        return project(Sandbox.todos(todos), agent);
    }

    @AfterEach
    void cleanUp() {
        made.forEach(Sandbox::close);
    }
}
