package dev.noodle.agents;

import dev.noodle.files.Folders;
import dev.noodle.kit.AgentClis;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Gives a test class the real agent programs with their scripted model, and each test a bench that runs them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class WithRealClis {
    AgentClis clis;
    Path folder;
    Bench bench;

    @BeforeAll
    void startModel(@TempDir Path shared) throws IOException {
        clis = new AgentClis(shared);
    }

    @AfterAll
    void stopModel() {
        if (clis != null) {
            clis.close();
        }
    }

    @BeforeEach
    void openBench(@TempDir Path own) {
        folder = own;
        bench = new Bench(folder, clis.environment());
    }

    @AfterEach
    void endSessions() {
        bench.close();
        Folders.delete(bench.project.runtime("bin")); // JUnit warns of links that leave its folder.
    }
}
