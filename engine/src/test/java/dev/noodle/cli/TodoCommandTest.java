package dev.noodle.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.e2e.TestProject;
import dev.noodle.files.Folders;
import java.nio.file.Path;
import java.util.Map;
import org.approvaltests.Approvals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TodoCommandTest extends InProcess {
    private static final String TODOS = """
            ---
            priority: [2]
            ---
            # Todos

            ## Now

            1. [ ] Add a search box to the header of every page, with suggestions as one types #ui
            2. [ ] Rate-limit the login #api ~small

               Five tries a minute.

            3. [ ] Document the search, depends on #1

            ## Done

            4. [x] Set up CI
            """;

    @Test
    void showSaysWhyATodoHasNoOrder() {
        TestProject p = project(0, "work").write("brain/todos.md", "1. [ ] One #hold\n2. [ ] Two, depends on #1\n");
        run(p, 0, "start", "--until-idle");
        assertThat(run(p, 2, "show", "2").err()).contains("Todo 2 has no order. It waits for #1");
        assertThat(run(p, 2, "open", "2").err()).contains("There is no order 2 under way. See: noodle show 2");
    }

    @Test
    void theBacklogIsListedFilteredAndEdited() {
        TestProject p = bare(TODOS);
        Approvals.verify(screen(
                        p,
                        "todo",
                        "todo 2",
                        "todo show 1",
                        "todo list SEARCH --tag ui",
                        "todo list minute",
                        "todo list --done",
                        "todo list --open --section done",
                        "todo hold 1 4 9 2",
                        "todo release 1 3",
                        "todo edit 2 Limit logins --untag api --tag auth",
                        "todo move 3 --first",
                        "todo move 3 --before 1",
                        "todo move 2 --section Later",
                        "todo move 2",
                        "todo remove 1",
                        "todo edit 3 Write the manual",
                        "todo remove 1 4",
                        "todo add More")
                + p.read("brain/todos.md"));
    }

    @Test
    void aProgramGetsOneLineForEachTodo() {
        TestProject p = bare(TODOS);
        run(p, 0, "todo", "done", "2", "3");
        assertThat(run(p, 0, "todo").out()).isEqualTo("""
                1  [ ]  Add a search box to the header of every page, with suggestions as one types #ui
                2  [x]  Rate-limit the login #api
                3  [x]  Document the search, depends on #1
                4  [x]  Set up CI
                """);
        assertThat(json(p, 0, "todo", "list", "--open").findValuesAsText("id")).containsExactly("1");
        assertThat(json(p, 0, "todo", "show", "2").path("details").asText()).isEqualTo("Five tries a minute.");
    }

    @Test
    void anEditorChangesOneTodo() {
        TestProject p = bare(TODOS);
        Path editor = p.top.resolve("editor");
        script(editor, "text=$(sed s/Five/Ten/ \"$1\"); echo \"$text\" >\"$1\"");
        p.environment.put("VISUAL", editor.toString());
        assertThat(screen(p, "todo edit 2")).contains("Todo 2 is changed.");
        assertThat(p.read("brain/todos.md")).isEqualTo(TODOS.replace("Five", "Ten"));
    }

    @Test
    void textIsKeptIfItsTodoChangedWhileTheEditorWasOpen() {
        TestProject p = bare(TODOS);
        Path editor = p.top.resolve("editor");
        script(editor, "echo Mine >\"$1\"; echo '2. [ ] Theirs' >brain/todos.md");
        p.environment.put("VISUAL", editor.toString());
        String said = screen(p, "todo edit 2").replace('\n', ' ');
        assertThat(said).contains("Todo 2 was changed meanwhile", "(exit code 2)");
        Path kept = Path.of(said.replaceFirst(".* is in (\\S+).*", "$1"));
        assertThat(kept).hasContent("Mine");
        assertThat(p.read("brain/todos.md")).isEqualTo("2. [ ] Theirs\n");
        Folders.delete(requireNonNull(kept.getParent()));
    }

    @Test
    void noBacklogIsBegunOutsideAProject(@TempDir Path folder) {
        assertThat(screen(folder, Map.of(), shell -> Cli.run(shell, "todo", "add", "hi")))
                .contains("noodle init");
        assertThat(folder).isEmptyDirectory();
    }
}
