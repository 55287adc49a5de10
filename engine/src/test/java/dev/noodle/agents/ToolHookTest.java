package dev.noodle.agents;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Project;
import dev.noodle.files.Json;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolHookTest {
    private static boolean denies(
            Map<String, String> environment, String directory, String tool, String key, String value) {
        ObjectNode call = Json.object().put("tool_name", tool).put("cwd", directory);
        call.putObject("tool_input").put(key, value);
        return ToolHook.answer(new Project(Path.of("/p"), environment), call).isPresent();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '>', quoteCharacter = '~', textBlock = """
            git worktree add x > true
            make && git -C /p worktree remove x > true
            (cd "/p/.worktrees"/x; ls) > true
            cd .worktrees/x > true
            git worktree list > false
            git commit -m 'git worktree add; cd .worktrees/x' > false
            noodle worktree create x > false
            cd src > false
            git -C > false
            """)
    void shellLines(String line, boolean denied) {
        assertThat(denies(Map.of(), "/p", "Bash", "command", line)).isEqualTo(denied);
    }

    @Test
    void aWorkerMovesFreelyInItsOwnWorktreeAndEditsNothingOfTheUsers() {
        Map<String, String> session = Map.of("NOODLE_WORKTREE", "/p/.worktrees/a");

        assertThat(denies(session, "/p/.worktrees/a", "Bash", "command", "cd src"))
                .isFalse();
        assertThat(denies(session, "/p/.worktrees/a", "Bash", "command", "cd ../b"))
                .isTrue();
        assertThat(denies(session, "/p/.worktrees/a", "Edit", "file_path", "x.txt"))
                .isFalse();
        assertThat(denies(session, "/p/.worktrees/a", "Edit", "file_path", "../../x.txt"))
                .isTrue();
        assertThat(denies(Map.of("COOK", "1"), "/p", "Write", "file_path", "/p/x.txt"))
                .isTrue();
        assertThat(denies(Map.of(), "/p", "Write", "file_path", "/p/x.txt")).isFalse();
    }
}
