package dev.noodle.agents;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolCallsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Grep | {"pattern": "max_age", "path": "/w/todo-1/src"} | Grep max_age in src
            Glob | {"pattern": "*.py", "path": "/w/todo-1"} | Glob *.py in .
            Read | {"file_path": "/w/todo-1/a b.txt"} | Read a b.txt
            Read | {"file_path": "/w/todo-10/a.txt"} | Read /w/todo-10/a.txt
            Bash | {"command": "cat /w/todo-1/a", "description": "Look"} | Bash cat /w/todo-1/a
            Task | {"description": "Find the callers", "prompt": "A long text"} | Task Find the callers
            Odd  | {"count": 1} | Odd {"count":1}
            """)
    void aCallSaysWhatItIsAbout(String tool, String arguments, String words) {
        assertThat(ToolCalls.describe(tool, Json.parse(arguments).orElseThrow(), "/w/todo-1"))
                .isEqualTo(words);
    }

    @Test
    void anAgentsOwnListIsAChecklist() {
        JsonNode list = Json.parse("""
                {"todos": [{"content": "Read", "status": "completed"}, {"content": "Write", "status": "in_progress"},
                           {"description": "Test", "status": "pending"}]}""").orElseThrow();
        assertThat(ToolCalls.describe("TodoWrite", list, ""))
                .isEqualTo("TodoWrite 1 of 3 done\n[x] Read\n[>] Write\n[ ] Test");
    }
}
